// The work on graphs with costs: routes between pairs of vertices, and new costs for edges under one route.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { type Pair, routes } from "./graphs";
import { random } from "./random";

export type Road = [from: string, to: string, cost: number];

export interface Network {
  name: string;
  roads: Road[];
  /** The ends of the routes to find. The first is also the one that is watched. */
  trips: Pair[];
  /** How many rounds through `trips` take a measurable time. */
  rounds: number;
}

const SIDE = 150;

/** Roads in both directions between the neighbours in a square. The trips cross it, the first between two corners. */
function grid(): Network {
  const { below } = random(7);
  const at = (row: number, column: number): string => `v${row * SIDE + column}`;
  const roads: Road[] = [];
  const join = (a: string, b: string): number => roads.push([a, b, 1 + below(100)], [b, a, 1 + below(100)]);
  for (let row = 0; row < SIDE; row++) {
    for (let column = 0; column < SIDE; column++) {
      if (row > 0) join(at(row - 1, column), at(row, column));
      if (column > 0) join(at(row, column - 1), at(row, column));
    }
  }
  const across = Array.from({ length: 4 }, (): Pair => [at(below(SIDE), 0), at(below(SIDE), SIDE - 1)]);
  return {
    name: "a grid of 22,500 vertices",
    roads,
    trips: [[at(0, 0), at(SIDE - 1, SIDE - 1)], ...across],
    rounds: 7,
  };
}

/** The flights in a folder, with their third column as the cost; or else a generated network of that kind. */
function flights(folder: string | undefined): Network {
  const { below, pick } = random(8);
  const lines = folder && readFileSync(join(folder, "flights.csv"), "utf8").trim().split(/\r?\n/).slice(1);
  const roads = lines
    ? lines.map((line) => line.split(",")).map(([from, to, cost]): Road => [from, to, Number(cost ?? 1)])
    : routes().map(([from, to]): Road => [from, to, 1 + below(1000)]);
  const places = [...new Set(roads.map(([from]) => from))];
  const trips = Array.from({ length: 200 }, (): Pair => [pick(places), pick(places)]).filter(([a, b]) => a !== b);
  return { name: folder ? "flights.csv" : "a network of routes", roads, trips, rounds: 21 };
}

export const networks = (folder: string | undefined): Network[] => [grid(), flights(folder)];
