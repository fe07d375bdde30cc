/**
 * Park's induction with polynomials. Each place gets one for each moment, which bounds what a unit of that moment adds
 * to the quantity. That holds if it is not negative, and at least its own mean after one round.
 */

import { Form } from "../../algebra/forms/form.js";
import { substitute, substituteOne } from "../../algebra/forms/substitute.js";
import type { Instruction } from "../../flow/flow.js";
import { mapCoefficients, termsOf } from "../system/polynomials.js";
import type { Moment, MomentSystem } from "../system/system.js";
import type { Weights } from "../system/weights.js";
import { coefficientIn, fedBy, meanOver } from "./averages.js";
import { Inequalities } from "./inequalities.js";
import { type Between, NoCeiling, rationalsAround } from "./magnitudes.js";
import type { Place, Places } from "./places.js";
import type { Draw, Tree } from "./trees.js";

/** What a search for the bounds of some places and moments is given. */
export interface Problem {
  readonly system: MomentSystem;
  readonly weights: Weights;
  readonly places: Places;
  /** The places and moments that are sought. */
  readonly sought: readonly (readonly [Place, Moment])[];
  /** Polynomials in the control variables that bound the others. */
  atPlace(place: Place, moment: Moment): Form;
  atInstruction(instruction: Instruction, moment: Moment): Form;
}

export class ByMoment<Key, Entry> {
  private readonly entries = new Map<Key, Map<Moment, Entry>>();

  get(key: Key, moment: Moment): Entry | undefined {
    return this.entries.get(key)?.get(moment);
  }

  set(key: Key, moment: Moment, entry: Entry): Entry {
    this.entries.set(key, (this.entries.get(key) ?? new Map()).set(moment, entry));
    return entry;
  }

  remember(key: Key, moment: Moment, compute: () => Entry): Entry {
    const known = this.entries.get(key);
    return known?.has(moment) ? (known.get(moment) as Entry) : this.set(key, moment, compute());
  }
}

const MAX_COEFFICIENTS = 600;

/** In the order of `sought`. Nothing if there are none of this degree. */
export function polynomialBounds(problem: Problem, degree: number): Form[] | undefined {
  const bases = problem.sought.map(([place]) => basisOf(place, degree));
  if (bases.flat().length > MAX_COEFFICIENTS) throw new NoCeiling("a bound would have too many terms");
  return new Induction(problem).solve(bases);
}

/** The products of at most `degree` open variables, each less its least value. */
function basisOf({ sides }: Place, degree: number): Form[] {
  let products: [Form, number][] = [[Form.ONE, 0]];
  for (const { slot, least } of sides.filter(({ isOpen }) => isOpen)) {
    const excess = Form.symbol(slot).subtract(Form.integer(least));
    products = products.flatMap(([product, used]) =>
      Array.from({ length: degree - used + 1 }, (_, power): [Form, number] => [
        product.multiply(excess.power(power)),
        used + power,
      ]),
    );
    if (products.length > MAX_COEFFICIENTS) break;
  }
  return products.map(([product]) => product);
}

class Induction {
  private readonly program = new Inequalities();
  private readonly templates = new ByMoment<Place, Form>();
  private readonly means = new ByMoment<Tree<Place>, Form>();

  private readonly isSigned: boolean;

  constructor(private readonly problem: Problem) {
    this.isSigned = problem.sought.some(([{ isPartial }]) => isPartial);
  }

  solve(bases: readonly (readonly Form[])[]): Form[] | undefined {
    const { program, problem } = this;
    // Only a guard that bounds a variable from above leaves room for a negative coefficient.
    const coefficientFor = ({ isPartial }: Place): Form =>
      isPartial ? program.unknown().subtract(program.unknown()) : program.unknown();
    const templates = problem.sought.map(([place, moment], index) =>
      this.templates.set(
        place,
        moment,
        Form.sum(bases[index].map((product) => product.multiply(coefficientFor(place)))),
      ),
    );
    problem.sought.forEach(([place, moment], index) => {
      for (const { state, tree } of place.regions) {
        const own = substitute(templates[index], state);
        if (place.isPartial) this.requireAtLeastZero(own);
        this.requireAtLeastZero(own.subtract(this.meanOf(tree, moment)));
      }
    });
    const values = program.solve();
    return values && templates.map((template) => substitute(template, values));
  }

  /** An unknown up to `most` is written as `most * s / (1 + s)`, which gives Bernstein's coefficients. */
  private requireAtLeastZero(polynomial: Form): void {
    let spread = polynomial;
    for (const symbol of polynomial.variables) {
      const { most } = this.problem.places.unknowns.get(symbol);
      if (most === undefined) continue;
      const [s, degree] = [Form.symbol(symbol), spread.numerator.degreeIn(symbol)];
      const terms = termsOf(spread, (own) => own === symbol).map(([[, power = 0], part]) =>
        Form.product([part, s.multiply(Form.integer(most)).power(power), s.add(Form.ONE).power(degree - power)]),
      );
      spread = Form.sum(terms);
    }
    this.program.require(spread);
  }

  /** Where an unknown is bounded, a positive function can have negative coefficients. */
  private positivePart(polynomial: Form): Form {
    const { program, problem } = this;
    const isBounded = (symbol: number): boolean => problem.places.unknowns.get(symbol).most !== undefined;
    if (!this.isSigned || !polynomial.variables.some(isBounded)) return program.positivePart(polynomial);
    const bound = mapCoefficients(polynomial.add(program.unknown()), () =>
      program.unknown().subtract(program.unknown()),
    );
    this.requireAtLeastZero(bound);
    this.requireAtLeastZero(bound.subtract(polynomial));
    return bound;
  }

  private meanOf(tree: Tree<Place>, moment: Moment): Form {
    return this.means.remember(tree, moment, () => this.afresh(tree, moment));
  }

  private afresh(tree: Tree<Place>, moment: Moment): Form {
    const { problem, program } = this;
    switch (tree.kind) {
      case "lost":
        return Form.ZERO;
      case "rest":
        return substitute(problem.atInstruction(tree.instruction, moment), tree.state);
      case "place":
        if (!problem.system.momentsAt(tree.place.head).has(moment)) return Form.ZERO;
        return substitute(this.templates.get(tree.place, moment) ?? problem.atPlace(tree.place, moment), tree.state);
      case "transfer":
        return Form.sum(
          fedBy(moment, tree.transfer).map(([later, coefficient]) => {
            const rest = this.meanOf(tree.next, later);
            return rest.isZero
              ? rest
              : rest.multiply(coefficientIn(tree.state, coefficient, problem.system, problem.weights));
          }),
        );
      case "chance":
        return Form.sum(tree.parts.map(([probability, part]) => this.meanOf(part, moment).times(probability)));
      case "either":
        return tree.parts
          .map((part) => this.meanOf(part, moment))
          .reduce((most, own) => most.add(this.positivePart(own.subtract(most))));
      case "some":
        return Form.sum(
          termsOf(this.meanOf(tree.next, moment), (own) => own === tree.symbol).map(([[, power = 0], part]) =>
            power === 0 ? part : program.positivePart(part).multiply(tree.most.power(power)),
          ),
        );
      case "draw":
        return this.meanOfDraw(tree, moment);
    }
  }

  /** The polynomial for the larger values is taken for all. Each of the least values then adds its difference from that. */
  private meanOfDraw(draw: Draw<Place>, moment: Moment): Form {
    const { program } = this;
    const { singles, symbol, law } = draw;
    const shifted = Form.symbol(symbol).subtract(Form.integer(singles.length));
    const general = substituteOne(this.meanOf(draw.next, moment), symbol, shifted);
    const differences = singles.map((single, value) => {
      const chance: Between = law ? rationalsAround(law.massAt(BigInt(value))) : [Form.ZERO, Form.ONE];
      return program.scaled(
        this.meanOf(single, moment).subtract(substituteOne(general, symbol, Form.integer(value))),
        chance,
      );
    });
    return Form.sum([meanOver(symbol, general, draw, (part, factor) => program.scaled(part, factor)), ...differences]);
  }
}
