import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { withChanges, withLenientChanges } from "../scene/paths";
import { decodeBand, decodeScene, encodeBand, encodeScene, format } from "./link";

const names = readdirSync("scenes").map((file) => file.replace(".json", ""));
const builtIn = (name: string) => JSON.parse(readFileSync(`scenes/${name}.json`, "utf8"));

function seeded(seed: number) {
  let state = seed;
  const next = () => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return state / 2 ** 32;
  };
  return { next, pick: <T>(from: T[]) => from[Math.floor(next() * from.length)] };
}

test("a scene comes back from its link unchanged", async () => {
  const { next, pick } = seeded(1);
  const number = () => (next() - 0.5) * 10 ** Math.floor(20 * next() - 10);
  const text = () =>
    Array.from({ length: 8 * next() }, () => pick([..."a1 &=#%+\"'<é😀.\n", "null", "true"])).join(
      "",
    );
  const edits = [
    () => ({ title: text() }),
    () => ({ "mesh.h": number(), "mesh.size": pick([text(), number(), null]) }),
    () => ({
      [`walls.${pick(["left", "a.2", "__proto__", "x y", "a.potential.b"])}`]: pick([
        "pmc",
        { potential: text() },
      ]),
    }),
    () => ({ probes: [[number(), number()]], exact: null }),
    () => ({ domain: builtIn(pick(names)).domain }),
    () => ({ "view.arrows": next() < 0.5, compare: [{ method: { flux: "centred" } }] }),
  ];
  for (let k = 0; k < 600; k++) {
    const name = pick(names);
    const scene = [0, 1, 2].reduce((edited) => withChanges(edited, pick(edits)()), builtIn(name));
    const hash = new URL(
      `http://localhost/#${format(await encodeScene(scene, k % 4 ? { name, scene: builtIn(name) } : undefined))}`,
    ).hash;
    const { source, whole, changes } = await decodeScene(new URLSearchParams(hash.slice(1)));
    expect(withLenientChanges(whole ?? builtIn(source ?? ""), changes)).toEqual(scene);
  }
});

test("a mutated link is read or refused in words", async () => {
  const { next, pick } = seeded(2);
  const links = readFileSync("tests/fixtures/version-1/links.txt", "utf8").trim().split("\n");
  let refused = 0;
  for (let k = 0; k < 3000; k++) {
    const link = pick(links).slice(1);
    const at = Math.floor(next() * link.length);
    const mutated =
      link.slice(0, at) +
      pick(["", "%", ".", "9999999999.", "&", "A"]) +
      (next() < 0.3 ? "" : link.slice(at + 1));
    try {
      const { whole, changes } = await decodeScene(new URLSearchParams(mutated));
      expect(
        JSON.stringify(withLenientChanges(whole ?? builtIn("disc"), changes)).length,
      ).toBeLessThan(1e5);
    } catch (error) {
      expect(String(error)).toContain("This link");
      refused++;
    }
  }
  expect(refused).toBeGreaterThan(500);
});

test("a link's parameters keep their published names", async () => {
  const disc = builtIn("disc");
  const changed = withChanges(disc, { "mesh.h": 0.125, mode: [3, 1] });
  const link = "version=1&scene=disc&mesh.h=0.125&mode=[3,1]";
  expect(format(await encodeScene(changed, { name: "disc", scene: disc }))).toBe(link);
  expect(await decodeScene(new URLSearchParams(`${link}&lesson=refine&step=2`))).toEqual({
    source: "disc",
    whole: undefined,
    changes: { "mesh.h": 0.125, mode: [3, 1] },
  });
  expect(format(await encodeScene(changed))).toMatch(/^version=1&packed=[\w-]+$/);
});

test("a link that has lost its end is called damaged, and a title may still open a bracket", async () => {
  const changesOf = async (link: string) => (await decodeScene(new URLSearchParams(link))).changes;
  for (const link of ["mode=[3,1", "probes=[[0.5,0]", 'compare=[{"method":{'])
    await expect(changesOf(link)).rejects.toThrow("This link is damaged");
  expect(await changesOf("title=[Draft] one")).toEqual({ title: "[Draft] one" });
});

test("a sweep's band comes back from its link, and a faulty one is refused in words", () => {
  const band = { from: "8 GHz", to: "1,2 GHz", points: 41 };
  const bandOf = (link: string) => decodeBand(new URLSearchParams(link));
  expect(bandOf(format(encodeBand(band)))).toEqual(band);
  expect(bandOf("band=[8,12,5]")).toEqual({ from: "8", to: "12", points: 5 });
  for (const text of ["8", "[8,12]", "[8,12,1e9]", "[8,null,5]", "[8,12,5"])
    expect(() => bandOf(`band=${text}`)).toThrow("This link");
});
