import { createHash } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { builtIn, GROUPS, thumbnail } from "./library";

test("every scene's file is in one group, and has a thumbnail", () => {
  const names = readdirSync("scenes").map((file) => file.replace(".json", ""));
  expect(Object.values(GROUPS).flat().toSorted()).toEqual(names.toSorted());
  expect(names.filter((name) => !thumbnail(name))).toEqual([]);
});

test("the built-in scenes that released links name have not changed", () => {
  const released = JSON.parse(readFileSync("tests/fixtures/version-1/built-in.json", "utf8"));
  for (const [name, digest] of Object.entries(released)) {
    const { title, description, view, ...problem } = builtIn(name);
    expect(
      createHash("sha256").update(JSON.stringify(problem)).digest("hex").slice(0, 16),
      name,
    ).toBe(digest);
  }
});
