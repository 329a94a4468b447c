import { beforeEach, expect, test, vi } from "vitest";
import { isSame, valueAt } from "./paths";
import { change, check, draft, open, scene, undo } from "./store";

const disc = (radius) => ({ shape: "disc", radius });

beforeEach(async () => {
  const checked = await check({
    unit: "mm",
    domain: { shape: "rectangle", min: [0, "1/3"], max: ["10 pi", 20] },
    regions: [
      { where: disc("1/7"), epsilon: "3^2" },
      { where: disc("2/7"), sigma: "5 S/m" },
    ],
    sources: [{ kind: "point", at: [1, 1], frequency: "10 GHz" }],
    end_time: "2 ns",
  });
  open({ ...checked, source: undefined });
});

const written = (...paths: string[]) => paths.map((path) => valueAt(draft.value.written, path));

async function expectFormsToAgree() {
  expect((await check(draft.value.written)).scene).toEqual((await check(scene.value)).scene);
}

async function setUnit(unit: string | null) {
  change({ unit });
  await vi.waitUntil(() => isSame(scene.value.unit ?? null, unit));
}

test("an edit replaces the text of what it changes, and of nothing else", async () => {
  change({ "domain.max": [scene.value.domain.max[0], 25], "sources.0.phase": 90, end_time: 5 });
  expect(written("domain.max", "sources.0.frequency", "end_time")).toEqual([
    ["10 pi", 25],
    "10 GHz",
    5,
  ]);
  await expectFormsToAgree();
  change({ "sources.0.wavelength": 20 });
  expect(written("sources.0.frequency", "sources.0.wavelength")).toEqual([undefined, 20]);
  undo();
  expect(written("sources.0.frequency")).toEqual(["10 GHz"]);
});

test("text stays with its item when a list is copied without another", async () => {
  change({ regions: structuredClone(scene.value.regions).slice(1) });
  expect(written("regions.0.where.radius", "regions.0.sigma")).toEqual(["2/7", "5 S/m"]);
  await expectFormsToAgree();
});

test("text stays with a shape that becomes part of another", () => {
  change({ domain: { shape: "difference", of: [scene.value.domain, disc(1)] } });
  expect(written("domain.of.0.min")).toEqual([[0, "1/3"]]);
});

test("a new unit resolves each amount afresh, and one undo takes it back", async () => {
  await setUnit("cm");
  expect(scene.value.sources[0].wavelength).toBeCloseTo(2.99792458, 12);
  expect(written("sources.0.frequency", "end_time")).toEqual(["10 GHz", "2 ns"]);
  undo();
  expect(scene.value.sources[0].wavelength).toBeCloseTo(29.9792458, 12);
});

test("with no unit, amounts keep their numbers and formulas their text", async () => {
  const { end_time, sources } = scene.value;
  await setUnit(null);
  expect(written("end_time", "sources.0.wavelength", "regions.0.epsilon")).toEqual([
    end_time,
    sources[0].wavelength,
    "3^2",
  ]);
  await expectFormsToAgree();
});
