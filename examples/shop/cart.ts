import { format } from "./money";

export interface Item {
  name: string;
  cents: number;
  count: number;
}

export function total(items: Item[]): string {
  for (const item of items) console.log(item.name);
  return format(items.reduce((sum, item) => sum + item.cents * item.count, 0));
}
