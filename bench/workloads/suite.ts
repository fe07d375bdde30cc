/** Programs for five families of PRISM's benchmark suite, each with the suite's file and the same question to it. */

export interface SuiteModel {
  readonly name: string;
  /** It has one query. */
  readonly program: string;
  /** Under the suite's `models/dtmcs`. */
  readonly file: string;
  readonly constants?: string;
  readonly property: string;
  /** The engine of PRISM to try first, whose time then limits the others. */
  readonly likelyEngine: string;
}

const upTo = (count: number): number[] => Array.from({ length: count }, (_, index) => index);

const retransmission = (chunks: number, retries: number): SuiteModel => ({
  name: `brp, ${chunks} chunks, ${retries} retries`,
  program: `
while (sent < ${chunks} & failed = 0) {
  acknowledged := 0
  if (bernoulli(0.98)) {
    if (bit = expected) { received += 1; expected := 1 - expected }
    acknowledged := bernoulli(0.99)
  }
  if (acknowledged = 1) { sent += 1; bit := 1 - bit; tries := 0 }
  else if (tries < ${retries}) { tries += 1 }
  else { failed := 1 }
}
?Pr[failed = 1]`,
  file: "brp/brp.pm",
  constants: `N=${chunks},MAX=${retries}`,
  property: "P=? [ F s=5 ]",
  likelyEngine: "explicit",
});

const crowd = (messages: number, members: number): SuiteModel => ({
  name: `crowds, ${messages} messages, ${members} members`,
  program: `
loop(${messages}) {
  holder := 0; arrived := 0
  while (arrived = 0) {
    if (bernoulli(0.091)) {
      ${upTo(members)
        .map((member) => `blamed${member} += [holder = ${member}]`)
        .join("; ")}
      arrived := 1
    } else { holder := unif(0, ${members - 1}); arrived := bernoulli(0.2) }
  }
}
?Pr[blamed0 > 1]`,
  file: "crowds/crowds.pm",
  constants: `TotalRuns=${messages},CrowdSize=${members}`,
  property: "P=? [ F observe0>1 ]",
  likelyEngine: "mtbdd",
});

const multiplexing = (width: number, stages: number): SuiteModel => ({
  name: `nand, width ${width}, ${2 * stages + 1} stages`,
  program: `
loop(${width}) { both := bernoulli(0.9) * bernoulli(0.9); ones += [both = bernoulli(0.02)] }
loop(${2 * stages}) {
  upper := ones; lower := ones; ones := 0; wires := ${width}
  while (wires > 0) {
    taken := bernoulli(lower / wires)
    both := [upper > 0] * taken
    ones += [both = bernoulli(0.02)]
    upper -= 1; lower -= taken; wires -= 1
  }
}
?Pr[10 * ones < ${width}]`,
  file: "nand/nand.pm",
  constants: `N=${width},K=${stages}`,
  property: "P=? [ F s=4 & z/N<0.1 ]",
  likelyEngine: "sparse",
});

/** The suite starts from every state. This one, in which each node has a token, leads to all others in one step. */
function ring(nodes: number): SuiteModel {
  const hasToken = (node: number): string => `bit${node} = bit${(node + nodes - 1) % nodes}`;
  const update = (node: number): string =>
    `if (${hasToken(node)}) { next${node} := bernoulli(1/2) } else { next${node} := 1 - bit${node} }`;
  const all = upTo(nodes);
  return {
    name: `herman, ${nodes} nodes`,
    program: `
while (${all.map((node) => `[${hasToken(node)}]`).join(" + ")} > 1) {
  ${all.map(update).join("\n  ")}
  ${all.map((node) => `bit${node} := next${node}`).join("; ")}
  steps += 1
}
?Ex[steps]`,
    file: `herman/herman${nodes}.pm`,
    property: `filter(state, R=? [ F "stable" ], ${all.map((node) => `x${node + 1}=0`).join("&")})`,
    likelyEngine: "hybrid",
  };
}

function election(nodes: number, names: number): SuiteModel {
  const all = upTo(nodes);
  const isUnique = (node: number): string =>
    all.flatMap((other) => (other === node ? [] : `name${node} != name${other}`)).join(" & ");
  return {
    name: `leader_sync, ${nodes} nodes, ${names} names`,
    program: `
while (elected = 0) {
  ${all.map((node) => `name${node} := unif(0, ${names - 1})`).join("; ")}
  elected := [${all.map((node) => `(${isUnique(node)})`).join(" || ")}]
  rounds += 1
}
?Ex[rounds]`,
    file: `leader_sync/leader_sync${nodes}_${names}.pm`,
    property: 'R{"num_rounds"}=? [ F "elected" ]',
    likelyEngine: "explicit",
  };
}

/** Of each family, a small size and one that takes PRISM over 5 s. */
export const SUITE: readonly SuiteModel[] = [
  retransmission(16, 2),
  retransmission(2000, 5),
  crowd(3, 5),
  crowd(6, 20),
  multiplexing(20, 1),
  multiplexing(40, 2),
  ring(7),
  ring(17),
  election(4, 4),
  election(6, 6),
];

/** A race of two counters has a chain without cycles, of about this many states. Each wins with probability 1/2. */
export function race(states: number): string {
  const goal = Math.round(Math.sqrt(states));
  return `while (a < ${goal} & b < ${goal}) { { a += 1 } [1/2] { b += 1 } }; ?Pr[a > b]`;
}
