/** Parts for an edit to put in: from the grammar, or from another program. */
import {
  type Block,
  type Expression,
  expressionsOf,
  mapExpression,
  mapStatements,
  type Program,
  parseProgram,
  type Query,
  type Variable,
  withRoots,
} from "../../../src/language/index.js";
import { nodesInBlock, statementsOf, variable } from "../../cases/nodes.js";
import type { Dice } from "../grammar/dice.js";
import { DraftScope, programText, Swarm } from "../grammar/scope.js";

type Write = (scope: DraftScope) => string;

/** Where the values of a variable are taken to lie. That only steers the grammar's constants. */
const USUAL_WIDTH = 4;

/** Makes parts over some variables, and remembers the definitions that they need. */
export class Fragments {
  private readonly sources: Program[] = [];

  constructor(
    readonly dice: Dice,
    readonly variables: readonly Variable[],
    private readonly features?: ReadonlySet<string>,
  ) {}

  name(): string {
    return this.dice.pick(this.variables).name;
  }

  text(write: Write): string {
    return write(this.scope());
  }

  block(write: Write): Block {
    return this.parsed(write).body;
  }

  expression(write: Write): Expression {
    return expressionsOf(this.block((scope) => `observe(${write(scope)})`)[0])[0];
  }

  query(write: Write): Query {
    return this.parsed((scope) => `skip; ?${write(scope)}`).queries[0];
  }

  /** One statement of `donor`, over our variables. */
  borrowed(donor: Program): Block {
    const statements = statementsOf(donor);
    if (statements.length === 0) return [];
    const names = new Map<string, string>();
    const ours = (name: string) => {
      const renamed = names.get(name) ?? this.name();
      names.set(name, renamed);
      return renamed;
    };
    const block = mapStatements([this.dice.pick(statements)], (statement) =>
      withRoots(statement.kind === "assign" ? { ...statement, target: ours(statement.target) } : statement, (root) =>
        mapExpression(root, (node) => (node.kind === "variable" ? variable(ours(node.name)) : node)),
      ),
    );
    if (nodesInBlock(block).some(({ kind }) => kind === "call" || kind === "constant")) this.sources.push(donor);
    return block;
  }

  /** Where a name is taken, the program's own definition stands in. The parser then tells whether that fits. */
  withDefinitions(host: Program): Program {
    const [constants, functions] = [[...host.constants], [...host.functions]];
    const isNew = ({ name }: { readonly name: string }) =>
      [...host.variables, ...host.parameters, ...constants, ...functions].every((taken) => taken.name !== name);
    for (const source of this.sources) {
      constants.push(...source.constants.filter(isNew));
      functions.push(...source.functions.filter(isNew));
    }
    return { ...host, constants, functions };
  }

  private parsed(write: Write): Program {
    const scope = this.scope();
    const { program } = parseProgram(programText(scope, write(scope)));
    this.sources.push(program);
    return program;
  }

  private scope(): DraftScope {
    const swarm = new Swarm(this.dice, this.features);
    // The seed's variables may well be infinite, and then large constants are costly.
    swarm.unbound(this.dice.chance(0.3) ? 1 : 0);
    const names = this.variables.map(({ name }) => name);
    const scope = new DraftScope(swarm, names, true);
    for (const { name, lower, upper } of this.variables) {
      const range = { lower: Number(lower), upper: upper === undefined ? undefined : Number(upper) };
      if (lower > 0n || upper !== undefined) scope.ranges.set(name, range);
      const finite = upper !== undefined || this.dice.chance(0.5);
      scope.set(name, { low: range.lower, high: range.upper ?? range.lower + USUAL_WIDTH, finite });
    }
    return scope;
  }
}
