// @vitest-environment happy-dom

import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { change, fromBuiltIn, open, redo, undo, workspace } from "./store";
import { onLeavingWorkspace, storedWorkspaces, WorkspaceSignal } from "./workspace";

beforeEach(async () => {
  sessionStorage.clear();
  open(await fromBuiltIn("square"));
});
afterEach(() => vi.unstubAllGlobals());

/** Storage that takes so many characters of values. */
function storageOf(capacity: number) {
  const items = new Map<string, string>();
  return {
    get length() {
      return items.size;
    },
    key: (k: number) => [...items.keys()][k],
    getItem: (key: string) => items.get(key) ?? null,
    removeItem: (key: string) => items.delete(key),
    setItem(key: string, text: string) {
      if ([...items.values(), text].join("").length > capacity)
        throw Object.assign(new Error("full"), { name: "QuotaExceededError" });
      items.set(key, text);
    },
  };
}

test("a value stays through edits, is left behind by an opening, and comes back with undo", async () => {
  const value = new WorkspaceSignal("empty");
  const leaving = vi.fn();
  onLeavingWorkspace(leaving);
  value.value = "first";
  change({ "mesh.h": 0.3 });
  expect([value.value, leaving.mock.calls.length]).toEqual(["first", 0]);

  open(await fromBuiltIn("square", { "mesh.h": 0.3 }));
  expect([value.value, leaving.mock.calls.length]).toEqual(["empty", 1]);
  value.value = "second";
  undo();
  expect(value.value).toBe("first");
  redo();
  expect(value.value).toBe("second");
});

test("a stored value is found again by its name and its workspace", () => {
  new WorkspaceSignal([], "list").value = [1, 2];
  const reloaded = new WorkspaceSignal([], "list");
  expect([reloaded.value, reloaded.in("another")]).toEqual([[1, 2], []]);
  expect(new WorkspaceSignal([], "other").value).toEqual([]);
});

test("only the forty workspaces that changed last are stored", () => {
  const value = new WorkspaceSignal(0, "number");
  for (let k = 1; k <= 45; k++) value.setIn(`w${k}`, k);
  const reloaded = new WorkspaceSignal(0, "number");
  expect([5, 6, 45].map((k) => reloaded.in(`w${k}`))).toEqual([0, 6, 45]);
  expect(sessionStorage.length).toBe(41);
});

test("when storage is full the oldest workspace gives way, and what cannot fit stays in the page", () => {
  vi.stubGlobal("sessionStorage", storageOf(300));
  const value = new WorkspaceSignal("", "text");
  for (const id of ["a", "b", workspace.value]) value.setIn(id, "x".repeat(100));
  expect(storedWorkspaces()).toEqual([workspace.value, "b"]);

  value.value = "y".repeat(400);
  expect(value.value).toHaveLength(400);
  expect(new WorkspaceSignal("", "text").value).toBe("");
});

test("values last as long as the page where storage is forbidden", () => {
  vi.stubGlobal("sessionStorage", undefined);
  const value = new WorkspaceSignal(0, "number");
  value.value = 1;
  expect(value.value).toBe(1);
});
