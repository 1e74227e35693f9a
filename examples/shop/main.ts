// A small project for the manual's page on source code, which searches it.
import { type Item, total } from "./cart";

const items: Item[] = [{ name: "tea", cents: 450, count: 2 }];
console.log("total", total(items));
