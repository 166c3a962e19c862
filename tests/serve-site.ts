// Playwright's global set-up: serves dist/site on a free port, and returns the teardown.
import { serve } from "../web/scripts/server.mjs";
import { siteFolder } from "../web/scripts/site.mjs";

export default async function serveSite() {
  const { url, close } = await serve(siteFolder);
  process.env.MHMC_SITE_URL = url;
  return close;
}
