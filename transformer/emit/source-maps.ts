import type * as Trace from "@jridgewell/trace-mapping";
import { lazy } from "../source/lazy.js";

const library = lazy<typeof Trace>("@jridgewell/trace-mapping");

/**
 * One map for two steps: `later` maps to the output of `earlier`, which maps to the originals. It is
 * `earlier` with new mappings, so that keys such as `debugId` and `sourceRoot` keep their meaning.
 */
export function composeMaps(later: object, earlier: object | string): object {
  const { FlattenMap, TraceMap, decodedMappings, encodedMap, encodedMappings } = library();
  const { presortedDecodedMap, traceSegment } = library();
  const given = (typeof earlier === "string" ? JSON.parse(earlier) : earlier) as object;
  // These three tell of positions in the code that has just changed.
  const { sections, scopes: _, rangeMappings: __, ...kept } = given as Record<string, unknown>;
  const base = new FlattenMap(given as Trace.SectionedSourceMapInput);

  const lines = decodedMappings(new TraceMap(later as Trace.SourceMapInput)).map((segments) => {
    const traced: Trace.SourceMapSegment[] = [];
    for (const [column, , line, from] of segments) {
      const origin = line === undefined ? null : traceSegment(base, line, from!);
      const segment = [column, ...(origin?.slice(1) ?? [])] as Trace.SourceMapSegment;
      const last = traced.at(-1) ?? [0];
      if ([1, 2, 3, 4].some((part) => segment[part] !== last[part])) traced.push(segment);
    }
    return traced;
  });
  const mappings = encodedMappings(
    presortedDecodedMap({ version: 3, sources: [], names: [], mappings: lines }),
  );
  return { ...kept, ...(sections !== undefined && encodedMap(base)), mappings };
}

export function dataUrlOf(map: object): string {
  return `data:application/json;base64,${Buffer.from(JSON.stringify(map)).toString("base64")}`;
}

export function withInlineMap(code: string, map: object): string {
  return `${code}\n//# sourceMappingURL=${dataUrlOf(map)}`;
}
