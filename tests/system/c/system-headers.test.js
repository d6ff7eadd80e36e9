// bindgen on every struct of many system headers, against gcc: sizes, offsets and values.
import { execFileSync } from "node:child_process";
import path from "node:path";
import { alignOf, offsetOf, sizeOf, view } from "pin-init/memory";
import { expect, test } from "vitest";
import { compilers, linkedProject, node, writeFiles } from "../../support/project.js";
import { generated, typeFlags } from "./bindgen.js";

const HEADERS = {
  libc: `aio dirent elf fcntl fts glob grp ifaddrs link locale mntent netdb poll pthread pwd regex sched
    signal spawn stdio termios time ucontext utmp zlib arpa/nameser net/ethernet net/if net/route
    netinet/icmp6 netinet/in netinet/ip netinet/ip6 netinet/ip_icmp netinet/tcp netinet/udp sys/epoll
    sys/inotify sys/msg sys/resource sys/sem sys/shm sys/socket sys/stat sys/statvfs sys/sysinfo
    sys/timex sys/un sys/user sys/utsname`,
  linux: `linux/bpf linux/can linux/fiemap linux/fuse linux/if_packet linux/input linux/io_uring linux/ip
    linux/ipv6 linux/netlink linux/perf_event linux/rtnetlink linux/tcp linux/udp linux/usb/ch9
    linux/videodev2`,
};

const SHAPE = Symbol.for("pin-init.shape");
const NOISE = Buffer.from(
  Array.from({ length: 2 ** 16 }, (_, at) => (at * at * 31 + at * 167) >> 2),
);

/** Each C expression about a type, with our answer. Integers are read from the same noise. */
function answersFor(c, layout) {
  const answers = [
    [`sizeof(${c})`, sizeOf(layout)],
    [`_Alignof(${c})`, alignOf(layout)],
  ];
  for (const { name, shape, bit, flexible } of layout[SHAPE].members) {
    const member = `((${c} *)noise)->${name}`;
    if (bit === undefined) answers.push([`offsetof(${c}, ${name})`, offsetOf(layout, name)]);
    if (bit === undefined && !flexible && shape.size > 0)
      answers.push([`sizeof(${member})`, shape.size]);
    if (!shape.integer) continue;
    const value = view(layout, NOISE)[name];
    const read = shape.name.startsWith("bigEndian")
      ? `__builtin_bswap${shape.size * 8}(${member})`
      : member;
    answers.push([read, value]);
    if (!shape.pointer) answers.push([`${read} < 0`, value < 0]);
  }
  return answers;
}

function askGcc(cwd, expressions) {
  const members = new Set(expressions.flatMap((text) => text.match(/(?<=->|, )\w+/) ?? []));
  const source = `#include "all.h"
    #include <stddef.h>
    int printf(const char *, ...);
    ${[...members].map((name) => `#undef ${name}`).join("\n")}
    _Alignas(64) unsigned char noise[] = { ${[...NOISE]} };
    int main() { ${expressions.map((text) => `printf("%llu\\n", (unsigned long long)(${text}));`).join("\n")} }`;
  writeFiles(cwd, { "main.c": source });
  execFileSync("gcc", ["-w", "main.c", "-o", "main"], { cwd });
  return execFileSync(path.join(cwd, "main"), { encoding: "utf8" }).trim().split("\n").map(BigInt);
}

test.each(Object.entries(HEADERS))("the structs of %s agree with gcc", async (group, list) => {
  const includes = list.split(/\s+/).map((name) => `#include <${name}.h>\n`);
  const cwd = linkedProject({ "all.h": `#define _GNU_SOURCE\n${includes.join("")}` });
  const text = execFileSync("gcc", ["-E", "-P", "all.h"], { cwd, encoding: "utf8" });
  const names = [...new Set(text.match(/\b(struct|union)\s+\w+(?=\s*\{)/g))];
  const args = ["all.h", "--target", "x86_64-linux", ...typeFlags(names)];
  const { types, stderr } = await generated(cwd, "all", args);

  const answers = names.flatMap((c) => {
    const [keyword, tag] = c.split(/\s+/);
    return answersFor(c, types[`${keyword}_${tag}`] ?? types[tag]);
  });
  const fromGcc = askGcc(
    cwd,
    answers.map(([expression]) => expression),
  );
  const wrong = answers.filter(
    ([, ours], index) => BigInt.asUintN(64, BigInt(ours)) !== fromGcc[index],
  );
  expect(wrong).toEqual([]);
  expect(names.length).toBeGreaterThan(150);
  console.log(`${group}: ${names.length} types agree in ${answers.length} answers.\n${stderr}`);

  const flags =
    "--ignoreConfig --strict --erasableSyntaxOnly --declaration --emitDeclarationOnly --module nodenext";
  const { output } = await node([compilers[7], ...flags.split(" "), "all.mts"], cwd);
  expect(output).toBe("");
});
