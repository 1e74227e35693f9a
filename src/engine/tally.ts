/** The steps that went into a live query's present state: those of rows that have come, less those of rows that have gone. */
export class Tally {
  private steps = 0;
  private turn = -1;
  private earlier = 0;

  add(steps: number, turn: number): void {
    if (turn !== this.turn) {
      this.turn = turn;
      this.earlier = this.steps;
    }
    this.steps += steps;
  }

  /** The steps as they were when this turn began. */
  before(turn: number): number {
    return Math.max(0, turn === this.turn ? this.earlier : this.steps);
  }
}
