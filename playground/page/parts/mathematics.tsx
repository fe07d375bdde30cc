/** An expression of an answer, in MathML. */
import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import { asFactor, type Formula, parenthesized, toFormula } from "../../../cli/render/formula.js";
import { count } from "./prose.js";

/** In characters. Nobody reads more, and setting it would hold up the page. */
const LONGEST_SET = 4000;
/** About what fits on one line. */
const WIDEST_PIECE = 44;

export function Mathematics({ text }: { readonly text: string }): JSX.Element {
  const pieces = useMemo(() => (text.length > LONGEST_SET ? undefined : piecesOf(toFormula(text))), [text]);
  if (!pieces) {
    return (
      <span class="too-long">
        <code>{text.slice(0, 160)}…</code> ({count(text.length)} characters)
      </span>
    );
  }
  return (
    <span class="mathematics">
      {pieces.map((piece) => (
        <math displaystyle={true}>{piece}</math>
      ))}
    </span>
  );
}

/** Browsers do not break a line inside MathML, so a long formula is set as several. */
function piecesOf(formula: Formula): JSX.Element[] {
  if (widthOf(formula) <= WIDEST_PIECE) return [set(formula)];
  switch (formula.kind) {
    case "sum":
      return formula.terms.flatMap(({ isNegative, size }, index) => behind(signOf(isNegative, index), piecesOf(size)));
    case "negation":
      return behind(signOf(true, 0), piecesOf(formula.inner));
    case "product":
      return [...piecesOf(formula.left), ...behind(timesIn(formula), piecesOf(formula.right))];
    case "parentheses":
      return [...behind(<mtext>(</mtext>, piecesOf(formula.inner)), <mtext>)</mtext>];
    case "fraction": {
      const { above, below } = formula;
      if (above.kind === "number") return [set(formula)];
      if (widthOf(below) > WIDEST_PIECE) {
        return [...piecesOf(asFactor(above)), ...behind(infix("/"), piecesOf(parenthesized(below)))];
      }
      const reciprocal = set({ kind: "fraction", above: { kind: "number", text: "1" }, below });
      return [reciprocal, ...behind(infix("⋅"), piecesOf(asFactor(above)))];
    }
    default:
      return [set(formula)];
  }
}

function behind(operator: JSX.Element | undefined, [first, ...others]: JSX.Element[]): JSX.Element[] {
  return [
    <>
      {operator}
      {first}
    </>,
    ...others,
  ];
}

function signOf(isNegative: boolean, index: number): JSX.Element | undefined {
  if (index === 0)
    return isNegative ? (
      <mo lspace="0" rspace="0">
        −
      </mo>
    ) : undefined;
  return infix(isNegative ? "−" : "+");
}

/** It keeps its spaces at the start of a piece too. */
const infix = (symbol: string): JSX.Element => (
  <mo lspace="0.22em" rspace="0.22em">
    {symbol}
  </mo>
);

/** A space alone would not part a word from the name beside it. */
function timesIn({ left, right, needsDot }: Extract<Formula, { kind: "product" }>): JSX.Element {
  const kinds = [atEnd(left, "right"), atEnd(right, "left")].map(({ kind }) => kind);
  const joinsNames = kinds.includes("word") && kinds.every((kind) => kind === "word" || kind === "letter");
  return needsDot || joinsNames ? infix("⋅") : <mspace width="0.2em" />;
}

function atEnd(formula: Formula, end: "left" | "right"): Formula {
  if (formula.kind === "product") return atEnd(formula[end], end);
  return formula.kind === "power" && end === "left" ? formula.base : formula;
}

/** Roughly, in characters. */
function widthOf(formula: Formula): number {
  switch (formula.kind) {
    case "number":
      return formula.text.length;
    case "word":
      return formula.word.length;
    case "negation":
    case "root":
    case "parentheses":
      return 2 + widthOf(formula.inner);
    case "function":
      return 3 + widthOf(formula.argument);
    case "sum":
      return formula.terms.reduce((width, { size }) => width + 2 + widthOf(size), -2);
    case "product":
      return widthOf(formula.left) + widthOf(formula.right);
    case "fraction":
      return Math.max(widthOf(formula.above), widthOf(formula.below));
    case "power":
      return widthOf(formula.base) + widthOf(formula.exponent);
    default:
      return 1;
  }
}

/** One element. */
function set(formula: Formula): JSX.Element {
  switch (formula.kind) {
    case "number":
      return <mn>{formula.text}</mn>;
    case "letter":
      if (formula.index === undefined) return <mi>{formula.letter}</mi>;
      return (
        <msub>
          <mi>{formula.letter}</mi>
          <mn>{formula.index}</mn>
        </msub>
      );
    case "word":
      return <mi class="word">{formula.word}</mi>;
    case "infinity":
      return <mi mathvariant="normal">∞</mi>;
    case "euler":
      return <mi mathvariant="normal">e</mi>;
    case "negation":
      return row(signOf(true, 0), set(formula.inner));
    case "root":
      return <msqrt>{set(formula.inner)}</msqrt>;
    case "parentheses":
      return row(<mo>(</mo>, set(formula.inner), <mo>)</mo>);
    case "function":
      return row(<mi>{formula.name}</mi>, set(formula.argument));
    case "sum":
      return row(...formula.terms.flatMap(({ isNegative, size }, index) => [signOf(isNegative, index), set(size)]));
    case "product":
      return row(set(formula.left), timesIn(formula), set(formula.right));
    case "fraction":
      return (
        <mfrac>
          {set(formula.above)}
          {set(formula.below)}
        </mfrac>
      );
    case "power":
      return (
        <msup>
          {set(formula.base)}
          {setExponent(formula.exponent)}
        </msup>
      );
  }
}

/** A stacked fraction would be too small there. */
function setExponent(formula: Formula): JSX.Element {
  if (formula.kind !== "fraction" || formula.below.kind !== "number") return set(formula);
  const { above, below } = formula;
  return row(set(above.kind === "sum" ? parenthesized(above) : above), <mtext>/</mtext>, set(below));
}

const row = (...children: (JSX.Element | undefined)[]): JSX.Element => <mrow>{children}</mrow>;
