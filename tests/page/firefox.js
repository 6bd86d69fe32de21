// The main path in Debian's own Firefox. Playwright drives only builds of its own, so Puppeteer does this.

import assert from "node:assert/strict";
import { test } from "node:test";
import puppeteer from "puppeteer-core";
import { cornerOf } from "./steps.js";
import { installed, screenshot, theFleet, theSite } from "./world.js";

/** A test with a page in the dark theme, which fails on any exception. */
function inFirefox(name, steps) {
  test(name, async () => {
    const extraPrefsFirefox = { "network.dns.disabled": true, "layout.css.prefers-color-scheme.content-override": 0 };
    const executablePath = process.env.FIREFOX ?? installed("firefox-esr");
    const browser = await puppeteer.launch({ browser: "firefox", executablePath, extraPrefsFirefox, timeout: 120_000, defaultViewport: { width: 1280, height: 800 } });
    try {
      const [page, faults] = [await browser.newPage(), []];
      page.setDefaultTimeout(60_000);
      page.on("pageerror", (error) => faults.push(String(error)));
      await steps(page).finally(() => page.screenshot({ path: screenshot(name) }));
      assert.deepEqual(faults, []);
    } finally {
      await browser.close();
    }
  });
}

const texts = (page, selector) => page.$$eval(selector, (all) => all.map((it) => it.textContent));

inFirefox("in Firefox, from the hosts to a comparison, a zoom and its command", async (page) => {
  await page.goto(`${(await theFleet()).at}#last=600`);
  await page.waitForSelector(".signs .surface[data-span]");
  assert.deepEqual(await texts(page, ".host h2"), ["old", "web1", "web2", "web3"]);
  await page.locator(".host:nth-child(4) a").click();
  await page.waitForSelector('[data-span] img[alt="Graph of Load average"]');
  await page.locator(".card:nth-child(2) .across").click();

  const surface = await page.waitForSelector(".lead .surface[data-span]");
  const { x, y, width } = await surface.boundingBox();
  await page.mouse.move(x + 0.5 * width, y + 150);
  await page.waitForSelector(".lead .tip b");
  assert.match((await texts(page, ".lead .tip span")).join(), /web1.*web3|web3.*web1/);
  await page.mouse.down();
  await page.mouse.move(x + 0.9 * width, y + 150, { steps: 4 });
  await page.mouse.up();
  await page.waitForFunction((it) => it.dataset.span.split("-").reduce((start, end) => end - start) < 300, {}, surface);

  await page.locator('.lead [aria-label="Download or copy"]').click();
  await page.locator("dialog button::-p-text(Command)").click();
  const command = await (await page.waitForSelector(".outcome textarea")).evaluate((it) => it.value);
  assert.match(command, /^rrdgraph .* --start .*--theme dark/);
  await page.keyboard.press("Escape");

  await page.locator(".lead h2 a").click();
  await page.locator("#text").fill("web1/load/load.rrd --titel A");
  await page.waitForFunction(() => document.querySelector(".underlay mark")?.textContent === "--titel");
  await page.locator("#back").click();
  await page.waitForFunction(() => document.querySelector("#text").value.includes("--top"));
  await page.waitForSelector(".graph:not(.failed, .empty)");
});

inFirefox("in Firefox, a site's pictures are dark", async (page) => {
  await page.goto(`file://${await theSite()}/old/week.html`);
  await page.waitForFunction(() => document.images[0].naturalWidth);
  const shot = await (await page.$("img")).screenshot({ encoding: "base64" });
  assert.ok((await page.evaluate(cornerOf, shot)).every((channel) => channel < 64));
});
