// A site in a process of its own. It reads its own file, and hears and says nothing but JSON.
import { fit, readGraph, trainingSite } from "graphsure";

const [file, options] = process.argv.slice(2);
const graph = await readGraph(file);
const site = await trainingSite(graph, JSON.parse(options));
process.on("message", async ({ shared, folder }) => {
  if (!folder) return process.send(await site.train(shared));
  await (await fit(graph, await site.fitOptions(shared))).save(folder);
  process.send("saved");
});
process.send(site.description);
