// Small queries with parameters on the orders, each in both languages. Their columns have the same names.

interface SmallQuery {
  readonly work: string;
  readonly livedag: string;
  readonly sql: string;
  /** The parameters of the `i`th call. */
  params(i: number): Record<string, number>;
}

export const ORDER_COUNT = 50_000;
/** Each customer was brought in by the one before, in chains of this length. */
export const CHAIN = 8;
export const VIEWS = [
  "brought(?a, ?b): Referral{from: ?a, to: ?b}",
  "brought(?a, ?c): brought(?a, ?b), Referral{from: ?b, to: ?c}",
];

/** The calls jump about, so that neither side finds its rows in the processor's cache. */
const scattered = (i: number, count: number): number => (i * 104_729) % count;
const CUSTOMERS = ORDER_COUNT / 5;

export const SMALL_QUERIES: readonly SmallQuery[] = [
  {
    work: "one row by its id",
    livedag: "Order{id: $id, customer: ?customer, total: ?total}",
    sql: "select customer, total from orders where id = $id",
    params: (i) => ({ id: scattered(i, ORDER_COUNT) }),
  },
  {
    work: "five rows by an equality",
    livedag: "Order{id: ?id, customer: ?c, total: ?total} where ?c == $customer select ?id, ?total",
    sql: "select id, total from orders where customer = $customer order by id",
    params: (i) => ({ customer: scattered(i, CUSTOMERS) }),
  },
  {
    work: "a join from one row",
    livedag: "Order{id: $id, customer: ?id, total: ?total}, Customer{id: ?id, name: ?name}",
    sql: "select c.id, o.total, c.name from orders o join customers c on c.id = o.customer where o.id = $id",
    params: (i) => ({ id: scattered(i, ORDER_COUNT) }),
  },
  {
    work: "a top 10 below a value",
    livedag: "Order{id: ?id, total: ?total} where ?total < $below order by ?total desc limit 10",
    sql: "select id, total from orders where total < $below order by total desc limit 10",
    params: (i) => ({ below: 10 + scattered(i, ORDER_COUNT - 10) }),
  },
  {
    work: `a closure of ${CHAIN - 1} rows`,
    livedag: "brought($first, ?id)",
    sql: `with recursive brought(id) as (
      select b from referrals where a = $first union select b from brought join referrals on a = brought.id)
      select id from brought order by id`,
    params: (i) => ({ first: CHAIN * scattered(i, CUSTOMERS / CHAIN) }),
  },
];
