import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { paneOf } from "./panes";

const SHARED_CASES = JSON.parse(readFileSync("tests/fixtures/panes.json", "utf8"));

test.each(SHARED_CASES)("as in the lab, $rule", ({ scene, second }) => {
  const { mesh, method, walls } = paneOf(scene, 1);
  expect({ mesh, method: method.name, walls }).toEqual(second);
});
