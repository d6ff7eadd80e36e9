/** A reason why a command cannot do its work. The command prints it and exits with code 2. */
export class Failure extends Error {}

const REASONS: Readonly<Record<string, string>> = {
  ENOENT: "there is no such file or folder",
  ENOTDIR: "there is no such file or folder",
  EISDIR: "it is a folder, not a file",
  EACCES: "permission is denied",
};

/** Runs `action`, and turns an error of the file system into a `Failure` that names the file. */
export function onFile<T>(verb: "read" | "write", fileName: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (!code) throw error;
    throw new Failure(`Cannot ${verb} ${fileName}: ${REASONS[code] ?? message}.`);
  }
}
