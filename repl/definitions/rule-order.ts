/**
 * A rule that is defined again keeps its place. So a script that is edited, and run again on the database that has its
 * saved rules, may not get them in the order in which it lists them. This notices that.
 */
export class RuleOrder {
  private readonly places: Map<string, number>;
  /** Of the rules that scripts have defined, the one that is tried last. */
  private last: { readonly name: string; readonly place: number } | undefined;

  /** `saved` are the names of the rules that came from the database, in order. */
  constructor(saved: readonly string[]) {
    this.places = new Map(saved.map((name, place) => [name, place]));
  }

  /**
   * Notes that a script has defined a rule. If it will be tried before a rule that the script has defined earlier, this
   * gives the name of that earlier rule, but only once for the script.
   */
  overtaken(name: string): string | undefined {
    const place = this.places.get(name) ?? Infinity;
    this.places.delete(name);
    const { last } = this;
    if (!last || place >= last.place) return void (this.last = { name, place });
    this.places.clear();
    return last.name;
  }

  /** Notes that a rule is dropped, so that it goes last if it is defined again. */
  forget(name: string): void {
    this.places.delete(name);
    if (this.last?.name === name) this.last = undefined;
  }
}
