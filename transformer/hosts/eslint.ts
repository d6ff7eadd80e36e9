/** The typescript-eslint plugin. */
const plugin: object = {};
export default plugin;
