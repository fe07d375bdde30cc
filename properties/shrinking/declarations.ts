/** Candidates with fewer or plainer declarations. */
import { childrenOf, type Expression, type List, type Program, type Variable } from "../../src/language/index.js";
import { namesIn, namesInBlock, nodesIn, statementsOf } from "../cases/nodes.js";
import { readValues, type Subject, writeValues } from "../cases/subject.js";
import { renameVariables } from "../cases/transforms/edit.js";
import { allNodes, inputsOf } from "./expressions.js";

const FIRST_NAMES = ["x", "y", "z", "u", "v", "w"];

export const canonicalName = (index: number) => FIRST_NAMES[index] ?? `x${index}`;

/** The top-level variables that are used, in order of appearance. */
export function usedNames(subject: Subject): string[] {
  const inInputs = namesIn(inputsOf(subject).flatMap((root) => nodesIn(root)));
  return [...new Set([...subject.programs.flatMap(({ body }) => namesInBlock(body)), ...inInputs])];
}

function withPrograms(subject: Subject, change: (program: Program) => Program): Subject {
  return { ...subject, programs: subject.programs.map(change) };
}

function definitionsUsedBy(node: Expression): string[] {
  if (node.kind === "call") return [node.callee.name];
  if (node.kind === "element" || node.kind === "length") return usedByList(node.list);
  if (node.kind === "pgf") return childrenOf(node).flatMap((series) => nodesIn(series).flatMap(definitionsUsedBy));
  return node.kind === "constant" || node.kind === "parameter" ? [node.name] : [];
}

const usedByList = ({ name, elements }: List): string[] =>
  name === undefined ? [] : [name, ...elements.flatMap((root) => nodesIn(root)).flatMap(definitionsUsedBy)];

/** Drops every declaration that nothing uses. */
export function pruned(subject: Subject): Subject {
  const optimized = subject.queries.flatMap((query) => (query.kind === "optimum" ? [query.parameter] : []));
  const looped = subject.programs
    .flatMap(statementsOf)
    .flatMap((s) => (s.kind === "for" && "elements" in s.values ? usedByList(s.values) : []));
  const used = new Set([
    ...usedNames(subject),
    ...looped,
    ...allNodes(subject).flatMap(definitionsUsedBy),
    ...optimized,
  ]);
  const isUsed = ({ name }: { name: string }) => used.has(name);
  const values = Object.entries(readValues(subject.settings)).filter(([name]) => used.has(name));
  return withPrograms(
    { ...subject, settings: { ...subject.settings, parameters: writeValues(values) } },
    (program) => ({
      ...program,
      variables: program.variables.filter(isUsed),
      parameters: program.parameters.filter(isUsed),
      constants: program.constants.filter(isUsed),
      lists: program.lists?.filter(({ name = "" }) => used.has(name)),
      functions: program.functions.filter(isUsed).map((definition) => {
        const own = [...namesInBlock(definition.body), ...namesIn(nodesIn(definition.result))];
        return {
          ...definition,
          variables: definition.variables.filter(({ name }, i) => i === 0 || own.includes(name)),
        };
      }),
    }),
  );
}

/** Names the variables in order of appearance, so that alike counterexamples become the same. */
function renamed(subject: Subject): Subject {
  const order = [...new Set([...usedNames(subject), ...subject.programs[0].variables.map(({ name }) => name)])];
  const sorted = withPrograms(subject, (program) => ({
    ...program,
    variables: program.variables.toSorted((a, b) => order.indexOf(a.name) - order.indexOf(b.name)),
  }));
  return renameVariables(sorted, (name) => canonicalName(order.indexOf(name)));
}

export function* simplerDeclarations(subject: Subject): Iterable<Subject> {
  const { variables } = subject.programs[0];
  for (const [index, { name }] of variables.entries()) {
    const plain = (declared: Variable): Variable =>
      declared.name === name ? { name, type: "nat", lower: 0n } : declared;
    yield withPrograms(subject, (program) => ({ ...program, variables: program.variables.map(plain) }));
    for (const earlier of variables.slice(0, index)) {
      yield renameVariables(subject, (other) => (other === name ? earlier.name : other));
    }
  }
  yield renamed(subject);
}
