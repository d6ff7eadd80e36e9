/** How many macro calls may stand inside one another. */
export const MAX_NESTING = 100;

/** How many characters a file that mentions the package may have. */
export const MAX_FILE_LENGTH = 20_000_000;
