import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { InputError } from "../../src/errors.ts";
import { checkArrayGraph } from "../../src/graph/array-graph.ts";
import { toGraphology } from "../../src/graph/graphology.ts";
import { bytesOf, read, refusal } from "./support.ts";

const NOTE = '<?graphsure {"attributes":{"graphsure":{"target":"v"}},"node":["j"],"edge":[]}?>';
const FILES = {
  "g.gexf": `<?xml version="1.0" encoding="UTF-8"?>${NOTE}<gexf><meta><creator>é</creator></meta><graph defaultedgetype="directed"><attributes class="node"><attribute id="0" title="v" type="listint"><default>[1, 2]</default></attribute><attribute id="1" title="j"/></attributes><nodes><node id="a" label="A"><attvalues><attvalue for="0" value="3|4"/><attvalue for="1" value="[0.5]"/></attvalues><viz:size value="2"/></node><node id="b" pid="a"/></nodes><edges><edge id="0" source="a" target="b" weight="2" type="mutual"/><edge id="1" source="b" target="a"/></edges></graph></gexf>`,
  "g.graphml": `${NOTE}<graphml><key id="v" for="all" attr.type="double"><default>1</default></key><key id="j" for="node"/><graph edgedefault="undirected"><data key="v">7</data><node id="a"><data key="j">{"é":[1]}</data><graph><node id="b"/></graph></node><edge source="a" target="b" directed="true"><data key="v"><![CDATA[2]]></data></edge></graph></graphml>`,
  "graphology.json":
    '{"options":{"type":"mixed"},"attributes":{"graphsure":{"splits":["s"]}},"nodes":[{"key":"a","attributes":{"v":[1,2],"s":"\\u00e9é"}},{"key":7,"attributes":{"v":{"length":2,"indices":[1],"values":[5]}}}],"edges":[{"key":"e","source":"a","target":7,"undirected":true,"attributes":{"weight":1e3}}]}',
  "node-link.json":
    '{"directed":true,"multigraph":true,"graph":[["name","g"]],"nodes":[{"id":0,"v":NaN,"w":null},{"id":[1,2],"v":-1.5}],"links":[{"source":0,"target":[1,2],"key":0}]}',
};

describe.each(Object.entries(FILES))("%s", (name, text) => {
  const whole = bytesOf(text);

  test("is read whole, and refused wherever it is cut", async () => {
    expect((await read(whole, { name })).graph.nodeCount).toBe(2);
    for (let end = 0; end < whole.length; end++)
      expect(await refusal(read(whole.slice(0, end), { name }))).toContain(name);
  });

  test("with bytes changed, added or deleted, is refused by name or gives a sound graph", async () => {
    const byte = fc.oneof(fc.nat(255), fc.constantFrom(...bytesOf('"<>/&;{}[],:\\019-ab')));
    const change = fc.tuple(
      fc.noBias(fc.nat(whole.length - 1)),
      fc.constantFrom(0, 1, 1, 1, 9),
      fc.array(byte, { maxLength: 1 }),
    );
    let accepted = 0;
    const holds = async (changes) => {
      const bytes = [...whole];
      for (const [at, deleted, added] of changes) bytes.splice(at, deleted, ...added);
      try {
        const { graph } = await read(Uint8Array.from(bytes), { name });
        checkArrayGraph(graph);
        expect(toGraphology(graph).size).toBe(graph.sources.length);
        accepted++;
      } catch (error) {
        if (!(error instanceof InputError && error.message.startsWith(name))) throw error;
      }
    };
    await fc.assert(fc.asyncProperty(fc.array(change, { minLength: 1, maxLength: 2 }), holds), {
      seed: 1,
      numRuns: 1000,
    });
    expect(accepted).toBeGreaterThan(50);
  });
});
