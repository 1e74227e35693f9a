import type { Outlet } from "../../engine/live/audience";

import type { Subscriber } from "rxjs";

/** A subscriber, with its place in the order of subscribing. What it is given waits in the outbox. */
export class Recipient<T = never> implements Outlet<T> {
  constructor(
    private readonly outbox: Outbox,
    readonly serial: number,
    readonly subscriber: Pick<Subscriber<T>, "next" | "error" | "complete">,
  ) {}

  next(value: T): void {
    this.outbox.post(this.serial, () => this.subscriber.next(value));
  }

  error(error: unknown): void {
    this.outbox.post(this.serial, () => this.subscriber.error(error));
  }

  unsubscribe(): void {
    this.outbox.strike(this);
  }
}

interface Delivery {
  readonly serial: number;
  readonly deliver: () => void;
}

/** Notifications wait here, so that every subscriber has had one commit's before any has the next one's. */
export class Outbox {
  private readonly recipients = new Set<Recipient>();
  private serials = 0;
  /** The notifications of the present commit, in any order. */
  private posted: Delivery[] = [];
  private queue: Delivery[] = [];
  private delivering = false;

  /** Notes a subscriber until it unsubscribes. */
  enrol<T>(subscriber: Subscriber<T>): Recipient<T> {
    const recipient = new Recipient<T>(this, this.serials++, subscriber);
    this.recipients.add(recipient);
    subscriber.add(recipient);
    return recipient;
  }

  strike(recipient: Recipient): void {
    this.recipients.delete(recipient);
  }

  post(serial: number, deliver: () => void): void {
    this.posted.push({ serial, deliver });
  }

  /** Queues something for every subscriber, after what is still on its way. */
  postToAll(deliver: (recipient: Recipient) => void): void {
    for (const recipient of this.recipients)
      this.queue.push({ serial: recipient.serial, deliver: () => deliver(recipient) });
  }

  /** Queues what has been posted for one commit. */
  seal(): void {
    if (this.posted.length > 1) this.posted.sort((a, b) => a.serial - b.serial);
    for (const delivery of this.posted) this.queue.push(delivery);
    this.posted = [];
  }

  /**
   * Gives a new subscriber its first value. If it writes to the store then, those notifications wait until it has
   * returned.
   */
  deliverAtOnce(first: () => void): void {
    const { delivering } = this;
    const waiting = this.queue.length;
    this.delivering = true;
    try {
      first();
    } finally {
      this.delivering = delivering;
    }
    if (this.queue.length > waiting) this.deliver();
  }

  /** Delivers all that is queued, unless that is being done further up the stack. */
  deliver(): void {
    if (this.delivering) return;
    this.delivering = true;
    try {
      while (this.queue.length > 0) {
        const deliveries = this.queue;
        this.queue = [];
        // rxjs catches what a subscriber throws, and reports it on a timer.
        for (const { deliver } of deliveries) deliver();
      }
    } finally {
      this.delivering = false;
    }
  }
}
