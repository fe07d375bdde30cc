/** Runs a step once for each class of states that it cannot tell apart. See `analysis/thresholds.ts`. */
import { CredipError } from "../../../src/language/errors.js";
import type { Place } from "../analysis/places.js";
import { thresholdsOf } from "../analysis/thresholds.js";
import type { Meter } from "./limits.js";
import { withRoom } from "./room.js";
import { RowTable } from "./row-table.js";
import { asStored, Fallen, type Plan, Stepper, type Table } from "./step.js";
import type { Sums, Weights } from "./weights.js";

/** By variable. Values from its cap up are one class, for which the cap stands. */
interface Caps {
  readonly thresholds: readonly number[];
  readonly caps: number[];
}

/** The tables are dropped when they have this many values, since they seem not to be reused. */
const MOST_VALUES = 4_000_000;

export class Classes<Weight> {
  /** For all outcomes of all classes. States point into these, so they are never dropped. */
  readonly weights: Sums<Weight>;
  rewards = new Float64Array(16);
  outcomes = 0;
  /** For each outcome of the known classes: a place, and the values that it holds. */
  values = new Float64Array(64);
  /** These tell of the state that was selected last. It lies above its class's cap by `shifts`, by variable. */
  firstOutcome = 0;
  firstValue = 0;
  count = 0;
  readonly shifts: Float64Array;
  readonly stepper: Stepper<Weight>;

  private readonly known = new RowTable();
  /** For each known class: `firstOutcome`, `firstValue` and `count`. */
  private entries = new Int32Array(48);
  private valueCount = 0;
  private readonly byPlace: (Caps | undefined)[] = [];
  private readonly key: Float64Array;
  private readonly floors: Float64Array;

  constructor(
    private readonly plan: Plan,
    numbers: Weights<Weight>,
    meter: Meter,
  ) {
    this.stepper = new Stepper(plan, numbers, meter);
    this.weights = numbers.sums();
    this.key = new Float64Array(plan.variables.length + 2);
    this.shifts = new Float64Array(plan.variables.length);
    this.floors = new Float64Array(plan.variables.length);
  }

  /** `state` is a place, and the values that it holds. */
  select(state: Float64Array): void {
    const { key, shifts, known } = this;
    const place = this.plan.places[state[0]];
    const held = this.plan.held[place.id];
    const own = this.byPlace[place.id] ?? this.capsAt(place);
    if (this.valueCount > MOST_VALUES) this.drop();
    key[0] = place.id;
    for (let slot = 0; slot < shifts.length; slot++) shifts[slot] = 0;
    for (let index = 0; index < held.length; index++) {
      key[index + 1] = Math.min(state[index + 1], own.caps[held[index]]);
      shifts[held[index]] = state[index + 1] - key[index + 1];
    }
    const size = known.size;
    const entry = 3 * known.numberOf(key, held.length + 1);
    if (known.size > size && !this.learn(entry, place, own, state)) {
      this.select(state);
      return;
    }
    this.firstOutcome = this.entries[entry];
    this.firstValue = this.entries[entry + 1];
    this.count = this.entries[entry + 2];
  }

  private capsAt(place: Place): Caps {
    const thresholds = thresholdsOf(this.plan, place);
    const caps = { thresholds, caps: thresholds.map((threshold) => threshold + 1) };
    this.byPlace[place.id] = caps;
    return caps;
  }

  /** False if a cap was too low to stand for the values above it. It is then raised. */
  private learn(entry: number, place: Place, { thresholds, caps }: Caps, state: Float64Array): boolean {
    const held = this.plan.held[place.id];
    const run = (row: Float64Array): Table<Weight> => {
      const stack = this.stepper.zeros();
      for (let index = 0; index < held.length; index++) stack[held[index]] = asStored(row[index + 1]);
      return this.stepper.run(place, stack, this.floors);
    };
    this.floors.fill(-1);
    for (const [index, slot] of held.entries())
      if (state[index + 1] >= caps[slot]) this.floors[slot] = thresholds[slot];
    try {
      this.store(entry, run(this.key));
      return true;
    } catch (error) {
      if (error instanceof Fallen) {
        caps[error.slot] += caps[error.slot] - thresholds[error.slot];
        this.drop();
        return false;
      }
      // The message should name the values of the state itself.
      this.floors.fill(-1);
      if (error instanceof CredipError) run(state);
      throw error;
    }
  }

  private store(entry: number, { rows, sums }: Table<Weight>): void {
    const row = this.key;
    this.entries = withRoom(this.entries, entry + 3);
    const isRepeated = this.repeatsLatest({ rows, sums });
    this.entries[entry] = isRepeated ? this.outcomes - rows.size : this.outcomes;
    this.entries[entry + 1] = this.valueCount;
    this.entries[entry + 2] = rows.size;
    const hasRewards = this.plan.goal.degree > 0;
    if (hasRewards) this.rewards = withRoom(this.rewards, this.outcomes + rows.size);
    for (let number = 0; number < rows.size; number++) {
      rows.read(number, row);
      const { length } = this.plan.held[row[0]];
      this.values = withRoom(this.values, this.valueCount + length + 1);
      this.values[this.valueCount++] = row[0];
      for (let index = 0; index < length; index++) this.values[this.valueCount++] = row[index + 2];
      if (isRepeated) continue;
      if (hasRewards) this.rewards[this.outcomes] = row[1];
      this.weights.add(this.outcomes++, sums.at(number));
    }
  }

  /** Neighbouring classes often have the same weights, which they can then share. */
  private repeatsLatest({ rows, sums }: Table<Weight>): boolean {
    const first = this.outcomes - rows.size;
    if (first < 0 || this.plan.goal.degree > 0) return false;
    for (let number = 0; number < rows.size; number++)
      if (this.weights.at(first + number) !== sums.at(number)) return false;
    return true;
  }

  private drop(): void {
    this.known.clear();
    this.valueCount = 0;
  }
}
