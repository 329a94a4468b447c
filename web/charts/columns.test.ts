import { expect, test } from "vitest";
import { columnOf } from "./columns";

test("an entry that rounds to zero has no sign", () => {
  const values = [1.5, -0.0004, -0.0006];
  expect(values.map(columnOf(values, 4).write)).toEqual(["1.500", "0.000", "−0.001"]);
});
