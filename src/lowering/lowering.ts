/** From the tree as it was written to one of core nodes, with the same meaning and the same positions. */
import { binary, number } from "../language/build.js";
import { FRACTIONAL_END, outsideMessage } from "../language/errors.js";
import { type Limits, limitError } from "../language/limits.js";
import { printAs } from "../language/print-expression.js";
import type * as core from "../language/tree.js";
import type {
  Block,
  Expression,
  ExpressionOf,
  FunctionDefinition,
  List,
  Position,
  Program,
  Query,
  Span,
  Statement,
  StatementOf,
} from "../language/written-tree.js";
import {
  blocksOf,
  childrenOf,
  hasDraw,
  hasParameter,
  mentionsCounter,
  withBlocks,
  withChildren,
  withRoots,
} from "../language/written-walk.js";
import { needsValue } from "../semantics/run/refusals.js";
import { withCoinsJoined } from "./coins.js";
import { absolute, extremum } from "./extremes.js";
import { failing, fixedValue, integer } from "./fixed.js";
import { gridOf, onGrid } from "./grid.js";
import { Lookup } from "./lookup.js";
import { Sharing, sizeOf } from "./sharing.js";

/** Where an expression stands. */
interface Setting {
  /** The values of the `for` loops around it. */
  readonly counters: ReadonlyMap<string, core.Expression>;
  readonly mayCall: boolean;
}

const NO_COUNTERS: Setting["counters"] = new Map();
const IN_STATEMENT: Setting = { counters: NO_COUNTERS, mayCall: true };
const OUTSIDE_STATEMENTS: Setting = { counters: NO_COUNTERS, mayCall: false };

/** A node takes about the room of this many characters of text. */
const CHARACTERS_PER_NODE = 8;

export class Lowering {
  private readonly functions = new Map<FunctionDefinition, core.FunctionDefinition>();
  private readonly constants = new Map<Expression, core.Expression>();
  private readonly lookups = new Map<List, Lookup>();
  private readonly sharing = new Sharing((formula) => this.spend(sizeOf(formula)));
  private nodesLeft: number;
  /** The construct that is being written out. */
  private at: Position | undefined;

  /** With `keepsStatements`, each statement stays one of its own, as a trace needs. */
  constructor(
    private readonly limits: Limits,
    private readonly keepsStatements = false,
  ) {
    this.nodesLeft = limits.size / CHARACTERS_PER_NODE;
  }

  program({ variables, parameters, constants, functions, body, queries }: Program): core.Program {
    return {
      variables,
      parameters,
      constants: constants.map((constant) => ({ ...constant, value: this.constant(constant.value) })),
      functions: functions.map((definition) => this.function(definition)),
      body: this.block(body, IN_STATEMENT),
      queries: queries.map((query) => this.query(query)),
    };
  }

  query(query: Query): core.Query {
    return "expression" in query ? { ...query, expression: this.input(query.expression) } : query;
  }

  /** A prior, or what a query asks about. */
  input(expression: Expression): core.Expression {
    return this.expression(expression, OUTSIDE_STATEMENTS);
  }

  private spend(nodes: number): void {
    this.requireRoom(nodes);
    this.nodesLeft -= nodes;
  }

  private requireRoom(nodes: number): void {
    if (nodes <= this.nodesLeft) return;
    const most = Math.floor(this.limits.size / CHARACTERS_PER_NODE);
    throw limitError("size", `Written out, this has more than ${most} parts.`, this.at);
  }

  private function(definition: FunctionDefinition): core.FunctionDefinition {
    const lowered = this.functions.get(definition) ?? {
      ...definition,
      body: this.block(definition.body, IN_STATEMENT),
      result: this.expression(definition.result, IN_STATEMENT),
    };
    this.functions.set(definition, lowered);
    return lowered;
  }

  private constant(value: Expression): core.Expression {
    const lowered = this.constants.get(value) ?? this.input(value);
    this.constants.set(value, lowered);
    return lowered;
  }

  private block(block: Block, setting: Setting): core.Block {
    const lowered = this.append(block, setting, []);
    return this.keepsStatements ? lowered : withCoinsJoined(lowered, this.limits.bits);
  }

  private append(block: Block, setting: Setting, output: core.Statement[]): core.Statement[] {
    for (const statement of block) {
      if (setting.counters.size > 0) this.spend(2);
      if (statement.kind === "for") this.writeOut(statement, setting, output);
      else output.push(this.statement(statement, setting));
    }
    return output;
  }

  private statement(statement: Statement, setting: Setting): core.Statement {
    if (setting.counters.size === 0) {
      if (statement.kind === "assign" && isCore(statement.value)) return statement as core.Statement;
      if (statement.kind === "observe" && isCore(statement.condition)) return statement as core.Statement;
    }
    const own = withRoots(statement, (root) => this.expression(root, setting));
    const blocks = blocksOf(statement).map((inner) => this.block(inner, setting));
    // The analyses tell statements apart by identity, so each round of a `for` needs its own.
    return { ...withBlocks(own, blocks) } as core.Statement;
  }

  private writeOut(loop: StatementOf<"for">, setting: Setting, output: core.Statement[]): void {
    const { name, values, body, at } = loop;
    const range = "first" in values ? this.rangeOf(values, setting, at) : this.listOf(values, setting);
    if ("kind" in range) output.push({ kind: "observe", condition: range, at });
    else if (!mentionsCounter(body, name)) {
      if (range.count > 0n)
        output.push({ kind: "loop", count: number(range.count), body: this.block(body, setting), at });
    } else {
      for (let round = 0; round < range.count; round++) {
        this.at = at;
        const before = this.nodesLeft;
        this.spend(1);
        this.append(body, { ...setting, counters: new Map(setting.counters).set(name, range.valueAt(round)) }, output);
        this.at = at;
        // Each round takes at least the room of its own statements, so a huge range is refused at once.
        if (round === 0)
          this.requireRoom(Number(range.count - 1n) * Math.min(before - this.nodesLeft, 1 + 2 * body.length));
      }
    }
  }

  /** For an end that is no whole number, the error that a run must meet there. */
  private rangeOf(span: Span, setting: Setting, at: Position | undefined): Rounds | core.Expression {
    const ends = [span.first, span.last].map((end) => this.withoutParameter(end, setting));
    const [first, last] = ends.map(fixedValue);
    if (!first || !last) return binary(ends[0], "=", ends[1]);
    if (!first.isInteger || !last.isInteger) {
      return failing({ message: FRACTIONAL_END, subject: "the range", predicate: "is not reached" }, at);
    }
    return {
      count: last.numerator - first.numerator + 1n,
      valueAt: (round) => integer(first.numerator + BigInt(round)),
    };
  }

  private listOf(list: List, setting: Setting): Rounds {
    const { elements } = this.lookupOf(list, setting);
    return { count: BigInt(elements.length), valueAt: (round) => elements[round] };
  }

  private lookupOf(list: List, setting: Setting): Lookup {
    const lookup =
      this.lookups.get(list) ??
      new Lookup(
        list.elements.map((element) => this.expression(element, { ...setting, mayCall: false })),
        { message: outsideMessage(list), subject: "the index", predicate: "lies in its list" },
      );
    // A list that is written out may mention a counter.
    if (list.name !== undefined) this.lookups.set(list, lookup);
    return lookup;
  }

  private withoutParameter(node: Expression, setting: Setting): core.Expression {
    const lowered = this.expression(node, setting);
    const parameter = parameterIn(lowered);
    if (parameter) throw needsValue(parameter.name, node);
    return lowered;
  }

  private expression(node: Expression, setting: Setting): core.Expression {
    const { counters, mayCall } = setting;
    if (counters.size > 0) this.spend(1);
    switch (node.kind) {
      case "number":
      case "boolean":
      case "variable":
      case "parameter":
        return node;
      case "constant":
        return { ...node, value: this.constant(node.value) };
      case "counter":
        return placed(counters.get(node.name) as core.Expression, node.at);
      case "length":
        return printAs(node, { ...number(BigInt(node.list.elements.length)), at: node.at });
      case "element":
        return this.element(node, setting);
    }
    const parts = childrenOf(node).map((part) => this.expression(part, setting));
    const rebuilt = withChildren(node, parts);
    if (rebuilt.kind === "call") return { ...rebuilt, callee: this.function(rebuilt.callee) } as core.Expression;
    if (node.kind !== "extremum" && node.kind !== "absolute") return rebuilt as core.Expression;
    this.at = node.at;
    const { sharing } = this;
    const formula =
      node.kind === "absolute"
        ? absolute(parts[0], sharing, mayCall)
        : extremum(node.operator, parts, sharing, mayCall);
    return standingFor(rebuilt, formula);
  }

  private element(node: ExpressionOf<"element">, setting: Setting): core.Expression {
    const { list, at } = node;
    const index = this.expression(node.index, setting);
    const parameter = !hasDraw(index) && parameterIn(index);
    if (parameter) throw needsValue(parameter.name, node.index);
    const lookup = this.lookupOf(list, setting);
    const written = { ...node, index, list: { ...list, elements: lookup.elements } };
    const fixed = lookup.fixedAt(index, at);
    if (fixed) return printAs(written, placed(fixed, at));
    this.at = at;
    // A call cannot give a symbolic value.
    const mayCall = setting.mayCall && !hasParameter(written);
    return standingFor(written, this.sharing.one(index, mayCall, lookup.formulaFor(index, at)));
  }
}

interface Rounds {
  readonly count: bigint;
  valueAt(round: number): core.Expression;
}

/** Whether it has only the commonest nodes, which need no copy. */
function isCore(node: Expression): boolean {
  if (node.kind === "binary") return isCore(node.left) && isCore(node.right);
  return node.kind === "draw" ? node.operands.every(isCore) : node.kind === "number" || node.kind === "variable";
}

function standingFor(written: Expression, formula: core.Expression): core.Expression {
  return printAs(written, onGrid(gridOf(formula), { ...formula, at: written.at }));
}

/** A constant expression where it is used. A compound one is named, so that it may stand in a generating function. */
function placed(value: core.Expression, at: Position | undefined): core.Expression {
  const isCompound = value.kind === "unary" || value.kind === "binary";
  return isCompound ? printAs(value, { kind: "constant", name: "a constant", value, at }) : { ...value, at };
}

function parameterIn(node: Expression): ExpressionOf<"parameter"> | undefined {
  if (node.kind === "parameter") return node;
  for (const part of childrenOf(node)) {
    const found = parameterIn(part);
    if (found) return found;
  }
  return undefined;
}
