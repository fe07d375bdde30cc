/** A scene as the fragment of a URL, and back. `program=` comes last, and takes all that follows it. */
import { DRAWN, RELATIONS, type Scene, VIEWS } from "../../contract/scene.js";

const PARAMETER = "param.";
const FIELDS = ["view", "relation", "left", "right", "fault", "seed", "drawn", "plot", "normalize", "prior"] as const;

/** The texts in view are written even where they are the opening ones, which another release may change. */
export function writeLink(scene: Scene, opening: Scene): string {
  const inView: readonly string[] = {
    infer: ["program"],
    chain: ["program"],
    check: ["left", "right"],
    hunt: ["fault"],
  }[scene.view];
  const written = (name: (typeof FIELDS)[number] | "program"): [string, string][] =>
    scene[name] !== opening[name] || inView.includes(name) ? [[name, String(scene[name])]] : [];
  const values = Object.entries(scene.values).map(([name, value]) => [PARAMETER + name, value]);
  const fields = [...FIELDS.flatMap(written), ...values, ...written("program")];
  return `#${fields.map((field) => field.map(encode).join("=")).join("&")}`;
}

/** What is missing or makes no sense stays as in `opening`. */
export function readLink(fragment: string, opening: Scene): Scene {
  const [, head, program] = /^#?(.*?)(?:(?:(?<=^#?)|&)program=(.*))?$/s.exec(fragment) ?? [];
  const fields = new Map(
    head.split("&").map((field) => {
      const [name, ...value] = field.split("=");
      return [decode(name), decode(value.join("="))];
    }),
  );
  const text = (name: "prior" | "plot" | "left" | "right" | "fault"): string => fields.get(name) ?? opening[name];
  const whole = (name: "drawn" | "seed", least: number, most: number): number => {
    const given = fields.get(name) ?? "";
    return /^\d+$/.test(given) ? Math.min(Math.max(Number(given), least), most) : opening[name];
  };
  const values = [...fields].filter(([name]) => name.startsWith(PARAMETER));
  return {
    view: VIEWS.find((view) => view === fields.get("view")) ?? opening.view,
    program: program === undefined ? opening.program : decode(program),
    prior: text("prior"),
    normalize: fields.get("normalize") !== "false",
    values: Object.fromEntries(values.map(([name, value]) => [name.slice(PARAMETER.length), value])),
    plot: text("plot"),
    left: text("left"),
    right: text("right"),
    relation: RELATIONS.find((relation) => relation === fields.get("relation")) ?? opening.relation,
    drawn: whole("drawn", DRAWN.least, DRAWN.most),
    fault: text("fault"),
    seed: whole("seed", 0, Number.MAX_SAFE_INTEGER),
  };
}

/** Chat and Markdown end a link at some characters that `encodeURIComponent` leaves, and it refuses half a character. */
function encode(text: string): string {
  return encodeURIComponent(text.replace(/\p{Surrogate}/gu, "\ufffd")).replace(
    /[!'()*]/g,
    (character) => `%${character.charCodeAt(0).toString(16).toUpperCase()}`,
  );
}

/** A `+` is a plus, and a `%` that starts no escape is a remainder. */
function decode(text: string): string {
  return text.replace(/(?:%[\da-f]{2})+/gi, (escapes) =>
    new TextDecoder("utf-8", { ignoreBOM: true }).decode(
      Uint8Array.from(escapes.slice(1).split("%"), (byte) => Number.parseInt(byte, 16)),
    ),
  );
}
