import { createHash } from "node:crypto";
import { readdirSync, readFileSync, statSync } from "node:fs";
import { defineConfig, type Plugin, transformWithOxc } from "vite";
import { handbook } from "./scripts/handbook/plugin.ts";

/** Every browser that can run the page reads WOFF2, so KaTeX's other two formats are left out. */
const woff2Only: Plugin = {
  name: "woff2-only",
  enforce: "pre",
  transform: (css, id) =>
    id.endsWith("katex.css")
      ? css.replace(/, url\([^)]+\.(woff|ttf)\) format\("\w+"\)/g, "")
      : undefined,
};

/** Moves the stylesheet to the end of the page. In the head it would hold back the outline that shows while the rest loads. */
const stylesLast: Plugin = {
  name: "styles-last",
  transformIndexHtml: {
    order: "post",
    handler: (html) => html.replace(/(<link rel="stylesheet"[^>]*>)([\s\S]*)(?=<\/body>)/, "$2$1"),
  },
};

/** The files that the service worker stores for use offline. */
const STORED = /^(index\.html$|assets\/|handbook\/)/;

/** Adds the lessons and the scene's schema as plain files, and the service worker that stores the site. */
const site: Plugin = {
  name: "site",
  enforce: "post",
  async generateBundle(_, bundle) {
    const add = (fileName: string, source: string | Buffer): void =>
      void this.emitFile({ type: "asset", fileName, source });
    for (const name of readdirSync("lessons"))
      add(`lessons/${name}`, readFileSync(`lessons/${name}`));
    add("scene.schema.json", readFileSync("web/generated/scene.schema.json"));
    const stored = Object.values(bundle).filter(({ fileName }) => STORED.test(fileName));
    const files = stored.map(
      ({ fileName }) => fileName.replace(/(^|\/)index\.html$/, "$1") || "./",
    );
    const hash = createHash("sha256").update(`${files}`);
    for (const file of stored) if (file.type === "asset") hash.update(file.source);
    const name = hash.digest("hex").slice(0, 12);
    const { code } = await transformWithOxc(
      readFileSync("web/offline/offline.ts", "utf8"),
      "offline.ts",
    );
    add("offline.js", `const RELEASE = ${JSON.stringify({ name, files })};\n${code}`);
  },
};

/** Moves the script and the styles into the page. Everything else is already inside those. */
const singleFile: Plugin = {
  name: "single-file",
  enforce: "post",
  generateBundle: {
    order: "post",
    handler(_, bundle) {
      const textOf = (ending: string): string =>
        Object.values(bundle)
          .filter(({ fileName }) => fileName.endsWith(ending))
          .map((file) => (file.type === "chunk" ? file.code : file.source))
          .join("\n");
      const script = textOf(".js").replace(/<(\/script|!--)/gi, "\\x3C$1");
      const source = textOf(".html")
        .replace(/<script type="module"[^>]*><\/script>/, "")
        .replace(/<link rel="stylesheet"[^>]*>/, () => `<style>${textOf(".css")}</style>`)
        .replace(
          /<\/body>\s*<\/html>\s*$/,
          () => `<script type="module">${script}</script></body></html>`,
        );
      for (const name of Object.keys(bundle)) delete bundle[name];
      this.emitFile({ type: "asset", fileName: "curlscope.html", source });
    },
  },
};

export default defineConfig(({ mode }) => {
  const isSingle = mode === "single";
  const size = (name: string): number => statSync(`web/generated/${name}.bin`).size;
  const bytes = { solver: size("solver"), webgpu: size("webgpu"), webgl2: size("webgl2") };
  return {
    base: "./",
    define: { WASM_BYTES: bytes, SINGLE_FILE: isSingle },
    assetsInclude: ["**/*.bin"],
    plugins: [woff2Only, stylesLast, isSingle ? singleFile : [handbook, site]],
    build: {
      emptyOutDir: !isSingle,
      assetsInlineLimit: () => isSingle,
      cssCodeSplit: !isSingle,
      modulePreload: false,
      chunkSizeWarningLimit: 20_000,
      rolldownOptions: { output: { codeSplitting: !isSingle } },
    },
  };
});
