export const HELP: string = `Usage:
  pin-init expand FILE            Print a file with its macros expanded.
  pin-init expand --write DIR...  Expand emitted JavaScript and its source maps in place.
  pin-init check [-p TSCONFIG]    Report the macro errors and warnings of a whole project.
  pin-init bindgen HEADER...      Write the layouts of C types. See pin-init bindgen --help.

Options:
  --source MODULE     A module that re-exports pin-init. May be repeated.
  --no-optimize       For expand: give the plain expansion.
  -p, --project PATH  For check: a tsconfig.json or its folder. Default: the closest.
  --strict            For check: fail on warnings too.
  -h, --help          Print this text.
  -v, --version       Print the version.

Exit codes: 0 success, 1 errors in the code, 2 the command could not run.`;
