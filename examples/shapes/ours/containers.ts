import { assemble } from "pin-init";
import type { Parts } from "../parts.ts";

export const up = (parts: Parts, images: string[]) =>
  assemble(async ({ own }) => {
    const network = await own(parts.createNetwork(), (each) => each.remove());
    const start = (image: string) => own(parts.startContainer(image), (each) => each.stop());
    const containers = await Promise.all(images.map(start));
    await Promise.all(containers.map((each) => each.ready()));
    return { network, containers };
  });
