/** Nothing is cut or scrolls on a projector or in a frame, and the figure in hand is large. */

import { expect, type Page } from "@playwright/test";
import { button, control, EXHAUSTIVE, expectRunning, PLAYING, test, visit } from "./page";
import { expectInView, expectNothingCut } from "./screen";

const SMALL_PROJECTOR = { width: 1024, height: 768 };

const staged = (page: Page) => page.locator(".showcase");

async function study(page: Page, curves: number) {
  await button(page, "Convergence study").click();
  await expect(staged(page).locator(".legend li")).toHaveCount(curves, { timeout: 60_000 });
  await expect(button(page, "Convergence study")).toBeVisible({ timeout: 60_000 });
}

for (const viewport of [
  SMALL_PROJECTOR,
  { width: 1280, height: 720 },
  { width: 1920, height: 1080 },
]) {
  test.describe(
    `at ${viewport.width}x${viewport.height}`,
    viewport === SMALL_PROJECTOR ? {} : EXHAUSTIVE,
    () => {
      test.use({ viewport });

      test("after P and C the convergence plot has a quarter of the screen", async ({ page }) => {
        await visit(page, "", PLAYING);
        await page.keyboard.press("p");
        await page.keyboard.press("c");
        await expect(page.getByText(/fitted; .* expected/)).toBeVisible({ timeout: 60_000 });
        const plot = staged(page).locator("figure svg.chart");
        expect(await expectInView(page, plot)).toBeGreaterThan(0.25);
        for (const thing of [
          page.locator(".clear"),
          control(page, "Method"),
          button(page, "Compare"),
        ])
          await expectInView(page, thing);
        await expectNothingCut(page, "P and C");
        await expectRunning(page);
      });

      test("an adapted mesh's results fit", EXHAUSTIVE, async ({ page }) => {
        await visit(page, "#scene=microstrip", PLAYING);
        await expect(page.locator(".round")).toHaveAttribute("data-phase", "unknowns", {
          timeout: 60_000,
        });
        await expect(page.locator(".legend li", { hasText: "uniform: slope" })).toBeVisible();
        await control(page, "Study of").selectOption("capacitance");
        await page.keyboard.press("p");
        await expect(page.locator("html")).toHaveClass(/projector/);
        for (const large of ["field", "figure"]) {
          await expectNothingCut(page, large);
          await page.keyboard.press("f");
        }
      });
    },
  );
}

test("the plot beside an adapting resonance can be read on a wide projector", async ({ page }) => {
  await visit(page, "#scene=l-modes&method.degree=3&mesh.h=0.5&mesh.adapt.unknowns=300", PLAYING);
  await page.keyboard.press("p");
  await expect(page.locator(".round")).toHaveAttribute("data-phase", "unknowns");
  await expect(page.locator(".legend li", { hasText: "uniform: slope" })).toBeVisible();
  await expectNothingCut(page, "adapting");
  const plot = await page.locator(".lab svg.chart").boundingBox();
  expect(plot.height).toBeGreaterThan(0.22 * page.viewportSize().height);
});

test.describe("on a small projector", () => {
  test.use({ viewport: SMALL_PROJECTOR });

  for (const scene of ["disc", "horn", "spurious", "coaxial-line", "cube"]) {
    test(
      `every figure of ${scene} fits, on the stage and off it`,
      ["disc", "spurious"].includes(scene) ? {} : EXHAUSTIVE,
      async ({ page }) => {
        await visit(page, `#scene=${scene}`, PLAYING);
        await page.keyboard.press("p");
        const names = await control(page, "Figure")
          .locator("option")
          .evaluateAll((options) => options.map((option) => option.value));
        expect(names.length).toBeGreaterThan(3);
        for (const name of names) {
          await control(page, "Figure").selectOption(name);
          await expect(staged(page)).toHaveAttribute("data-figure", name);
          await expectNothingCut(page, `${name}, enlarged`);
          await control(page, "Figure").blur();
          await page.keyboard.press("f");
          await expect(staged(page)).toHaveCount(0);
          await expectNothingCut(page, name);
        }
      },
    );
  }

  test("four panes fit, under every method", async ({ page }) => {
    await visit(page, "#scene=square&mesh.h=0.1", PLAYING);
    await page.keyboard.press("p");
    for (const method of ["fetd", "mimetic", "modes"]) {
      await button(page, "Compare").click();
      await control(page, "Method").selectOption(method);
      await expect(page.locator(".stage")).toHaveAttribute("aria-busy", "false");
      await expectNothingCut(page, method);
    }
    await expect(page.locator(".panes tbody tr")).toHaveCount(4);
    await button(page, "Convergence study").click();
    await expect(page.locator(".showcase .legend li")).toHaveCount(4, { timeout: 60_000 });
    await expectNothingCut(page, "a study of four panes");
  });

  test("no message covers the field, no list is cut, and the mesher's bars have room", async ({
    page,
  }) => {
    await visit(page, "#scene=disc&mesh.h=0.3&method.courant=2");
    await page.getByText("Mesh", { exact: true }).click();
    await button(page, "Watch the mesher").click();
    await page.evaluate(() => {
      // A window in full screen cannot be resized.
      document.documentElement.requestFullscreen = undefined;
    });
    await page.keyboard.press("p");
    for (const viewport of [SMALL_PROJECTOR, { width: 1280, height: 720 }]) {
      await page.setViewportSize(viewport);
      const [message, field] = [page.locator(".message"), page.locator(".clear")];
      await expectInView(page, message);
      const { y, height } = await field.boundingBox();
      expect((await message.boundingBox()).y).toBeGreaterThanOrEqual(y + height);
      expect((await page.locator(".lab .plot").boundingBox()).height).toBeGreaterThan(150);
      await expectNothingCut(page, `${viewport.width} wide`);
    }
  });

  test("at the top degrees every figure fits a small projector", EXHAUSTIVE, async ({ page }) => {
    for (const method of ["method.name=dg&method.degree=8", "method.name=fetd&method.degree=6"]) {
      await visit(page, `#scene=disc&mesh.h=0.8&${method}`);
      await page.keyboard.press("p");
      await page.mouse.click(300, 300);
      await expect(page.locator(".sketch")).toBeVisible();
      await expectNothingCut(page, `${method}, one cell`);
      await control(page, "Figure").selectOption("cell");
      await expect(page.locator(".showcase .basis canvas").first()).toBeVisible();
      for (let turn = 0; turn < 7; turn++) {
        await expectNothingCut(page, `${method}, table ${turn}`);
        await button(page, "More tables").click();
      }
      await study(page, 1);
      expect(await expectInView(page, staged(page).locator("svg.chart"))).toBeGreaterThan(0.2);
      await expectNothingCut(page, method);
    }
  });

  test("the dispersion figures of two panes fit", async ({ page }) => {
    await visit(page, `#scene=ring&compare=${JSON.stringify([{ method: { flux: "godunov" } }])}`);
    await button(page, "Dispersion").click();
    await expect(page.locator(".verdict")).toHaveCount(2);
    const tabs = page.locator(".tabs");
    expect(await tabs.evaluate((element) => element.scrollWidth - element.clientWidth)).toBe(0);

    await page.keyboard.press("p");
    for (const name of ["speed", "damping", "directions", "branches"]) {
      await control(page, "Figure").selectOption(name);
      await expect(page.locator(`.showcase[data-figure=${name}] svg.chart`)).toBeVisible();
      await expectNothingCut(page, name);
    }
  });

  test("a sweep fits a projector", async ({ page }) => {
    await visit(page, "#scene=quarter-wave");
    await page.keyboard.press("p");
    await control(page, "Figure").selectOption("sweep");
    await button(page, "Sweep").click();
    await expect(page.locator("[data-seconds]")).toBeVisible({ timeout: 60_000 });
    await expectNothingCut(page, "decibels");
    expect((await control(page, "Points").boundingBox()).width).toBeGreaterThan(70);
    await control(page, "Figure").selectOption("smith");
    await expectNothingCut(page, "Smith chart");
  });

  test("a tableau of eight stages fits", async ({ page }) => {
    await visit(page, "#scene=square&method.name=dg&mesh.h=0.25");
    await control(page, "Time stepper").selectOption({ label: "Write your own…" });
    await page.getByLabel("a32").fill("1/3");
    await expect(page.locator(".editor .finding")).toContainText("should be 1/2");
    for (let stage = 4; stage < 8; stage++) await button(page, "Add a stage").click();
    await expect(button(page, "Add a stage")).toBeDisabled();
    await page.getByLabel("a52").fill("-25360/2187");
    await page.getByLabel("a52").blur();
    await expectNothingCut(page, "eight stages, in the tab", { mayScroll: true });
    await page.keyboard.press("p");
    await expect(page.locator(".showcase .tableau")).toBeVisible();
    await expectNothingCut(page, "eight stages");
  });
});

test("a click or a key gives a figure the stage, and the field runs on beside it", async ({
  page,
}) => {
  await visit(page, "#scene=square&mesh.h=0.2", PLAYING);
  const whole = await expectInView(page, page.locator(".clear"));
  await page.locator(".tab figure .plot").first().click();
  await expect(staged(page)).toHaveAttribute("data-figure", "error");
  expect(await expectInView(page, staged(page).locator("figure svg.chart"))).toBeGreaterThan(0.25);
  expect(await expectInView(page, page.locator(".clear"))).toBeLessThan(whole / 2);
  await expectRunning(page);

  await page.keyboard.press("g");
  await expect(staged(page)).toHaveAttribute("data-figure", "energy");
  await page.keyboard.press("f");
  await expect(staged(page)).toHaveCount(0);
  await page.keyboard.press("f");
  await button(page, "Shrink").click();
  await expect.poll(() => expectInView(page, page.locator(".clear"))).toBe(whole);
});

test("a view is not clipped at the size that its embed code gives it", async ({ page }) => {
  await visit(page);
  await button(page, "Share and save").click();
  const code = await control(page, "Embed code").inputValue();
  await page.setContent(`<div style="width: 350px">${code.replace(/src="[^"]*"/, "")}</div>`);
  const { width, height } = await page.locator("iframe").boundingBox();
  expect(width).toBe(350);
  await page.setViewportSize({ width: 960, height });
  for (const address of [
    "",
    "scene=horn",
    "scene=spurious",
    "scene=cube",
    "lesson=courant&step=3",
  ]) {
    await visit(page, `?embed#${address}`, PLAYING);
    await expectInView(page, page.locator(".clear"));
    await expectNothingCut(page, address);
  }
});

test("at a desk no number in a cell's tables is cut", async ({ page }) => {
  for (const address of ["#lesson=one-cell&step=3", "#lesson=tetrahedra&step=1"]) {
    await visit(page, address, PLAYING);
    if (address.includes("one-cell")) await page.keyboard.press("PageDown");
    await expect(staged(page).locator("table").first()).toBeVisible();
    await expectNothingCut(page, address, { mayScroll: true });
    await page.keyboard.press("f");
    await expect(page.locator(".tab table").first()).toBeVisible();
    await expectNothingCut(page, `${address}, in its tab`, { mayScroll: true });
  }
});

test("a refusal dims what is stale, and is in the controls' words", async ({ page }) => {
  await visit(page, "#scene=square");
  const opacity = (selector: string) =>
    page.locator(selector).evaluate((element) => {
      let seen = 1;
      for (let at = element; at; at = at.parentElement)
        seen *= Number(getComputedStyle(at).opacity);
      return seen;
    });
  await button(page, "Draw").click();
  await button(page, "Add a disc").click();
  await control(page, "Radius").fill("5");
  await control(page, "Radius").press("Enter");
  await expect(page.getByRole("alert")).toContainText(/^The domain: /);
  await button(page, "Done").click();
  for (const stale of [".canvas canvas", ".readouts"])
    await expect.poll(() => opacity(stale)).toBeLessThan(0.6);

  await button(page, "Go back").click();
  await expect.poll(() => opacity(".canvas canvas")).toBe(1);
});

for (const [layout, viewport, keys] of [
  ["a desk", { width: 1280, height: 720 }, []],
  ["a small desk", SMALL_PROJECTOR, []],
  ["a small projector", SMALL_PROJECTOR, ["p"]],
  ["a phone", { width: 390, height: 844 }, []],
] as const)
  test.describe(`on ${layout}`, () => {
    test.use({ viewport, hasTouch: layout === "a phone" });

    test("every method's name fits its list, and what a finer mesh did is in view", async ({
      page,
    }) => {
      await visit(page, "#scene=square&mesh.h=0.2");
      for (const key of [...keys, "["]) await page.keyboard.press(key);
      await expect(page.locator(".mesh-change")).toContainText("order");
      await expectInView(page, page.locator(".mesh-change"));

      const list = control(page, "Method");
      const names = await list
        .locator("option")
        .evaluateAll((all) => all.map(({ value }) => value));
      for (const name of names) {
        await list.selectOption(name);
        // A copy with only the chosen option, left to find its own width, shows how much it needs.
        const shortfall = () =>
          list.evaluate((select: HTMLSelectElement) => {
            const copy = select.cloneNode() as HTMLSelectElement;
            copy.append(new Option(select.selectedOptions[0].text));
            copy.style.cssText = "position: absolute; width: auto";
            select.after(copy);
            const needed = copy.offsetWidth;
            copy.remove();
            return needed - select.offsetWidth;
          });
        await expect.poll(shortfall, { message: name, timeout: 3000 }).toBeLessThanOrEqual(0);
      }
    });
  });
