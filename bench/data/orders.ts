// Orders and their customers. What a selective query finds is the same size however many there are.

export interface Order {
  id: number;
  customer: number;
  total: number;
}

const ORDERS_A_CUSTOMER = 4;

/** The totals are the numbers below `count`, in a scattered order. */
export const orders = (count: number): Order[] =>
  Array.from({ length: count }, (_, id) => ({
    id,
    customer: Math.floor(id / ORDERS_A_CUSTOMER),
    total: (id * 7919) % count,
  }));

export const customers = (orderCount: number): { id: number; name: string }[] =>
  Array.from({ length: orderCount / ORDERS_A_CUSTOMER }, (_, id) => ({ id, name: `Customer ${id}` }));
