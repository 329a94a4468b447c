/** Values that the browser keeps from one visit to the next, in local storage. */

import { signal } from "@preact/signals";
import { isObject } from "../scene/paths";

/** An object that is kept as JSON, and shared among the site's tabs. Later releases must read what it stores. */
export class Kept<T extends object> {
  private readonly current;
  /** True if storage is full or forbidden. The value then lasts only as long as the page. */
  readonly isUnsaved = signal(false);

  constructor(
    private readonly key: string,
    private readonly empty: T,
  ) {
    this.current = signal(this.read());
    // Each tab follows what the others store, so that none writes over another's work.
    addEventListener("storage", (event) => {
      if (event.key === key || event.key === null) this.current.value = this.read();
    });
  }

  get value(): T {
    return this.current.value;
  }

  set value(next: T) {
    this.current.value = next;
    try {
      localStorage.setItem(this.key, JSON.stringify(next));
      this.isUnsaved.value = false;
    } catch {
      this.isUnsaved.value = true;
    }
  }

  peek(): T {
    return this.current.peek();
  }

  private read(): T {
    try {
      const stored: unknown = JSON.parse(localStorage.getItem(this.key) ?? "null");
      return isObject(stored) ? (stored as T) : this.empty;
    } catch {
      return this.empty;
    }
  }
}
