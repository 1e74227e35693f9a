// Orders as an app keeps them: eight fields, of which the id, the total, the time and the note are nearly unique.
import { random } from "./random";

export interface OrderRecord {
  id: number;
  customer: number;
  status: string;
  region: string;
  paid: boolean;
  total: number;
  placed: string;
  note: string;
}

const STATUSES = ["open", "shipped", "delivered"];
const REGIONS = ["north", "east", "south", "west", "centre"];
const NOTES = ["Leave it at the door of number", "Call before delivery, extension", "Gift wrap, with the card number"];
const START = Date.UTC(2024, 0, 1);
const YEAR_MS = 365 * 24 * 3600 * 1000;

export function orderRecords(count: number): OrderRecord[] {
  const { below, pick } = random(7);
  return Array.from({ length: count }, (_, id) => ({
    id,
    customer: below(count / 40),
    status: pick(STATUSES),
    region: pick(REGIONS),
    paid: below(2) === 0,
    total: below(1_000_000) / 100,
    placed: new Date(START + below(YEAR_MS)).toISOString(),
    note: `${pick(NOTES)} ${below(10 * count)}`,
  }));
}
