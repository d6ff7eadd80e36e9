import remapping, { type SourceMapInput } from "@jridgewell/remapping";

/** One map for two steps: `later` maps to the output of `earlier`, which maps to the originals. */
export function composeMaps(later: object | string, earlier: object | string): object {
  const maps = [later, earlier] as SourceMapInput[];
  const { sourcesContent, ignoreList, ...composed } = remapping(maps, () => null);
  return {
    ...composed,
    ...(sourcesContent?.some((content) => content !== null) && { sourcesContent }),
    ...(ignoreList?.length && { ignoreList }),
  };
}

export function dataUrlOf(map: object): string {
  return `data:application/json;base64,${Buffer.from(JSON.stringify(map)).toString("base64")}`;
}
