export { type BrowserBundle, bundleForBrowser } from "./bundle.ts";
export { type SiteOptions, writeSite } from "./site.ts";
