import { NoClosedForm } from "../control/failures.js";
import { charge, requireStates, requireWork, roomFor } from "../control/meter.js";
import { cancel } from "../forms/cancel.js";
import { Form } from "../forms/form.js";
import { exp, log, root } from "../forms/functions.js";
import { Rational } from "../numbers/rational.js";

/** A root of a series whose order is no multiple of the root's degree: expand in a root of the variable instead. */
export class Ramified {
  constructor(readonly degree: number) {}
}

/** How many coefficients may vanish before a series is taken for a zero in disguise. */
const MAX_LEADING_ZEROS = 2000;

const fraction = (above: number, below: number): Rational => Rational.of(BigInt(above), BigInt(below));

/** A check that the coefficients that it is given, which are all kept, stay within the limit on states. */
function keeper(): (coefficient: Form) => Form {
  let room = 0;
  return (coefficient) => {
    room += roomFor(coefficient.scale.words) * coefficient.numerator.terms.length;
    requireStates(room);
    return coefficient;
  };
}

/** A Laurent series in one variable, whose coefficients are closed forms and are computed on demand. */
export class Series {
  private readonly known = new Map<number, Form>();
  private readonly keep = keeper();

  constructor(
    /** No coefficient below `from` or above `to` differs from 0. */
    readonly from: number,
    readonly to: number,
    private readonly compute: (degree: number) => Form,
  ) {}

  static constant(value: Form): Series {
    return new Series(0, 0, () => value);
  }

  static sum(summands: readonly Series[]): Series {
    if (summands.length === 1) return summands[0];
    const from = Math.min(...summands.map((series) => series.from));
    const to = Math.max(...summands.map((series) => series.to));
    return new Series(from, to, (degree) => cancel(Form.sum(summands.map((series) => series.at(degree)))));
  }

  /** Each coefficient from the earlier ones, which are listed from the degree `from` on. */
  private static recurrence(from: number, next: (earlier: readonly Form[]) => Form): Series {
    const earlier: Form[] = [];
    const keep = keeper();
    return new Series(from, Infinity, (degree) => {
      requireWork(8 * (degree - from - earlier.length));
      while (earlier.length <= degree - from) earlier.push(keep(cancel(next(earlier))));
      return earlier[degree - from];
    });
  }

  at(degree: number): Form {
    if (degree < this.from || degree > this.to) return Form.ZERO;
    charge(1);
    let coefficient = this.known.get(degree);
    if (!coefficient) {
      coefficient = this.keep(this.compute(degree));
      this.known.set(degree, coefficient);
    }
    return coefficient;
  }

  /** The degree of the first coefficient that is not 0. */
  order(): number {
    for (let degree = this.from; degree < this.from + MAX_LEADING_ZEROS; degree++) {
      if (!this.at(degree).isZero) return degree;
    }
    throw new NoClosedForm("a series cannot be told from 0");
  }

  multiply(other: Series): Series {
    return new Series(this.from + other.from, this.to + other.to, (degree) => {
      const products: Form[] = [];
      const last = Math.min(this.to, degree - other.from);
      for (let own = Math.max(this.from, degree - other.to); own <= last; own++) {
        const coefficient = this.at(own);
        if (!coefficient.isZero) products.push(coefficient.multiply(other.at(degree - own)));
      }
      return cancel(Form.sum(products));
    });
  }

  /** The sum of `weight(j) * this[order + j] * earlier[n - j]` over `j` from 1, where `n` is the next index. */
  private convolve(order: number, earlier: readonly Form[], weight: (j: number) => Rational): Form {
    const products: Form[] = [];
    for (let j = 1; j <= Math.min(earlier.length, this.to - order); j++) {
      const own = this.at(order + j);
      if (!own.isZero) products.push(own.times(weight(j)).multiply(earlier[earlier.length - j]));
    }
    return Form.sum(products);
  }

  /** By a power of `base`. Its leading coefficient is inverted before it is raised, and so stays a short factor. */
  divide(base: Series, exponent: number = 1): Series {
    const divisor = base.power(exponent);
    const order = base.order() * exponent;
    const reciprocal = base.at(base.order()).power(-exponent);
    if (divisor.to === order) {
      return new Series(this.from - order, this.to - order, (degree) =>
        cancel(this.at(degree + order).multiply(reciprocal)),
      );
    }
    return Series.recurrence(this.from - order, (earlier) =>
      this.at(this.from + earlier.length)
        .subtract(divisor.convolve(order, earlier, () => Rational.ONE))
        .multiply(reciprocal),
    );
  }

  /** The power `above/below`, by Miller's recurrence. */
  power(above: number, below: number = 1): Series {
    if (above === below) return this;
    const order = this.order();
    if ((order * above) % below !== 0) throw new Ramified(below);
    const leading = this.at(order);
    const reciprocal = leading.inverse();
    const series = Series.recurrence((order * above) / below, (earlier) => {
      const n = earlier.length;
      if (n === 0) return root(leading, below).power(above);
      const weight = (j: number): Rational =>
        fraction(above, below * n)
          .multiply(fraction(j, 1))
          .add(fraction(j - n, n));
      return this.convolve(order, earlier, weight).multiply(reciprocal);
    });
    const last = this.to === order || (below === 1 && above > 0) ? (this.to * above) / below : Infinity;
    return new Series(series.from, last, (degree) => series.at(degree));
  }

  exp(): Series {
    for (let degree = this.from; degree < 0; degree++) {
      if (!this.at(degree).isZero) throw new NoClosedForm("an exponential has an essential singularity");
    }
    return Series.recurrence(0, (earlier) =>
      earlier.length === 0 ? exp(this.at(0)) : this.convolve(0, earlier, (j) => fraction(j, earlier.length)),
    );
  }

  /** `logOfVariable` stands for the logarithm of the series' variable, which a zero or a pole brings in. */
  log(logOfVariable: () => Form): Series {
    const order = this.order();
    const leading = this.at(order);
    return Series.recurrence(0, (earlier) => {
      const n = earlier.length;
      if (n === 0) return order === 0 ? log(leading) : log(leading).add(logOfVariable().times(fraction(order, 1)));
      return this.at(order + n)
        .subtract(this.convolve(order, earlier, (j) => fraction(n - j, n)))
        .divide(leading);
    });
  }
}
