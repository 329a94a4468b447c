export function whenVisible(): Promise<void> {
  return new Promise((resolve) => {
    if (document.hidden)
      document.addEventListener("visibilitychange", () => resolve(), { once: true });
    else resolve();
  });
}
