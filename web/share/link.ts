/**
 * A scene as the part of an address after the `#`. These parameters are public.
 *
 * `scene=NAME` with `PATH=VALUE` for each change to that built-in scene; or `packed=`, the whole
 * scene deflated; or, past what an address can hold, `stored=`, a key in this browser's storage.
 */

import { deflateSync, Inflate, strFromU8, strToU8 } from "fflate";
import { get, set } from "idb-keyval";
import { BadInput, PageError } from "../lab/errors";
import { type Band, MAX_POINTS } from "../run/band";
import { faultOfSweep, type SweepChoices } from "../run/sweepChoices";
import { type Changes, difference, isSame, valueAt, withChanges } from "../scene/paths";

const VERSION = 1;
const MAX_UNPACKED = 16 << 20;
const MAX_CHARACTERS = 1_000_000;
const DAMAGED = "This link is damaged. It may have been cut short when it was copied.";
const TAKES_ANY_TEXT = /(^|\.)(title|description|name|where|path)$/i;
const OPENS_JSON = /^\s*[[{]/;
const RESERVED = [
  "version",
  "scene",
  "packed",
  "stored",
  "lesson",
  "packed-lesson",
  "step",
  "reveal",
  "band",
  "sweep",
  "figure",
  "inspect",
  "working",
];

/** One `name=value` of an address. */
export type Parameter = [name: string, value: string];

export function pack(value: unknown): string {
  const bytes = deflateSync(strToU8(JSON.stringify(value)));
  return btoa(strFromU8(bytes, true)).replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

/** Inflates a little at a time, so that a link made to explode is stopped early. */
export function unpack(text: string): unknown {
  const decoder = new TextDecoder();
  const parts: string[] = [];
  let size = 0;
  try {
    const bytes = strToU8(atob(text.replaceAll("-", "+").replaceAll("_", "/")), true);
    const stream = new Inflate((chunk) => {
      size += chunk.length;
      parts.push(decoder.decode(chunk, { stream: true }));
    });
    for (let at = 0; at < bytes.length && size <= MAX_UNPACKED; at += 1024)
      stream.push(bytes.subarray(at, at + 1024), at + 1024 >= bytes.length);
    if (size <= MAX_UNPACKED) return JSON.parse(parts.join(""));
  } catch {
    throw new BadInput(DAMAGED);
  }
  throw new BadInput("This link unpacks to more than the limit of 16 MB.");
}

function parsed(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return text;
  }
}

/**
 * A parameter's value. Text that opens a list or an object and is not JSON has lost its end, unless it
 * is a title, a description or a name, which may be any text.
 */
export function parameterValue(path: string, text: string): unknown {
  const value = parsed(text);
  const isCutShort = value === text && OPENS_JSON.test(text) && !TAKES_ANY_TEXT.test(path);
  if (isCutShort) throw new BadInput(DAMAGED);
  return value;
}

function written(value: unknown): string {
  const isBare = typeof value === "string" && parsed(value) === value && !OPENS_JSON.test(value);
  return isBare ? value : JSON.stringify(value);
}

export function format(entries: Parameter[]): string {
  const encode = (text: string): string =>
    encodeURIComponent(text.replace(/\p{Surrogate}/gu, "\uFFFD")).replace(
      /%(2C|3A|2F|5B|5D)/g,
      decodeURIComponent,
    );
  return [["version", `${VERSION}`], ...entries]
    .map((pair) => pair.map(encode).join("="))
    .join("&");
}

/** The shortest parameters that hold a scene. `base` is a built-in scene, with its defaults. */
export async function encodeScene(
  scene: unknown,
  base?: { name: string; scene: unknown },
): Promise<Parameter[]> {
  const text = JSON.stringify(scene);
  const packed = strToU8(text).length <= MAX_UNPACKED / 4 ? pack(scene) : undefined;
  if (!packed || packed.length > MAX_CHARACTERS) {
    const key = `${text.length}-${strToU8(text).reduce((hash, byte) => (Math.imul(hash, 31) + byte) >>> 0, 0)}`;
    try {
      await set(key, text);
    } catch {
      throw new PageError(
        "out-of-memory",
        "This scene is too large for a link, and the browser will not store it. Save it as a file.",
      );
    }
    return [["stored", key]];
  }

  const named: Parameter[] = base ? [["scene", base.name]] : [];
  const whole: Parameter[] = [...named, ["packed", packed]];
  if (!base) return whole;
  const differences = difference(base.scene, scene);
  // Changes by path cannot take a range from a parameter all at once, nor put parameters in another order.
  const [wanted, made] = [scene, withChanges(base.scene, differences)].map((one) =>
    valueAt(one, "parameters"),
  );
  if (!isSame(wanted, made)) return whole;
  const changes = Object.entries(differences).map(
    ([path, value]): Parameter => [
      path.replace(/^(parameters\.\w+)\.value$/, "$1"),
      written(value),
    ],
  );
  const changed = [...named, ...changes];
  return format(changed).length <= format(whole).length ? changed : whole;
}

export interface Decoded {
  source: string | undefined;
  /** The whole scene, or else the changes to `source`. */
  whole: unknown;
  changes: Changes;
}

async function wholeScene(parameters: URLSearchParams): Promise<unknown> {
  const key = parameters.get("stored");
  if (key !== null) {
    const stored = await get<string>(key);
    if (stored) return JSON.parse(stored);
    throw new BadInput(
      "This scene was too large for a link, and is kept only in the browser that made it. Ask for it as a file.",
    );
  }
  const packed = parameters.get("packed");
  return packed === null ? undefined : unpack(packed);
}

export async function decodeScene(parameters: URLSearchParams): Promise<Decoded> {
  const version = parameters.get("version") ?? "1";
  if (version !== `${VERSION}`)
    throw new BadInput(
      `This link is of version ${version.slice(0, 20)}, and this Curlscope reads version ${VERSION}.`,
    );

  const whole = await wholeScene(parameters);
  const changes = [...parameters]
    .filter(([name]) => !RESERVED.includes(name))
    .map(([path, text]) => [path, parameterValue(path, text)]);
  return {
    source: parameters.get("scene") ?? undefined,
    whole,
    changes: Object.fromEntries(changes),
  };
}

export function encodeBand(band: Band | undefined): Parameter[] {
  return band ? [["band", JSON.stringify([band.from, band.to, band.points])]] : [];
}

export function decodeBand(parameters: URLSearchParams): Band | undefined {
  const text = parameters.get("band");
  if (text === null) return undefined;
  const value = parameterValue("band", text);
  const [from, to, points] = Array.isArray(value) && value.length === 3 ? value : [];
  const areEnds = [from, to].every((end) => ["string", "number"].includes(typeof end));
  if (!areEnds || !Number.isInteger(points) || points < 2 || points > MAX_POINTS)
    throw new BadInput(
      `This link's band should be two ends and from 2 to ${MAX_POINTS} points, such as ["8 GHz","12 GHz",81].`,
    );
  return { from: `${from}`, to: `${to}`, points };
}

export function encodeSweep(choices: SweepChoices | undefined): Parameter[] {
  return choices ? [["sweep", JSON.stringify(choices)]] : [];
}

export function decodeSweep(parameters: URLSearchParams): SweepChoices | undefined {
  const text = parameters.get("sweep");
  if (text === null) return undefined;
  const choices = parameterValue("sweep", text);
  const fault = faultOfSweep(choices);
  if (fault) throw new BadInput(`In this link's sweep: ${fault}.`);
  return choices as SweepChoices;
}
