import { defineConfig } from "vite";

export default defineConfig({
  builder: {},
  environments: {
    // Everything that runs under Node, in chunks that load on demand.
    node: {
      consumer: "server",
      resolve: { noExternal: true, external: ["electron", "open"] },
      build: {
        outDir: "dist/node",
        target: "node20",
        rolldownOptions: { input: { fanfold: "core/host/cli/main.ts" } },
      },
    },
  },
});
