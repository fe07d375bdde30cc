import { type Formula, toFormula } from "./formula.js";

/** An expression of an answer, for LaTeX's math mode. */
export function toLatex(text: string): string {
  return latex(toFormula(text));
}

function latex(formula: Formula): string {
  switch (formula.kind) {
    case "number":
      return formula.text;
    case "letter":
      return formula.index === undefined ? formula.letter : `${formula.letter}_{${formula.index}}`;
    case "word":
      return `\\mathit{${formula.word.replaceAll("_", "\\_")}}`;
    case "infinity":
      return "\\infty";
    case "euler":
      return "\\mathrm{e}";
    case "negation":
      return `-${latex(formula.inner)}`;
    case "root":
      return `\\sqrt{${latex(formula.inner)}}`;
    case "parentheses":
      return `\\left(${latex(formula.inner)}\\right)`;
    case "function":
      return `\\${formula.name}${latex(formula.argument)}`;
    case "sum": {
      const terms = formula.terms.map(({ isNegative, size }) => `${isNegative ? "-" : "+"} ${latex(size)}`);
      return terms.join(" ").replace(/^\+ /, "");
    }
    case "product":
      return `${latex(formula.left)} ${formula.needsDot ? "\\cdot" : "\\,"} ${latex(formula.right)}`;
    case "fraction":
      return `\\frac{${latex(formula.above)}}{${latex(formula.below)}}`;
    case "power":
      return `${latex(formula.base)}^{${latex(formula.exponent)}}`;
  }
}
