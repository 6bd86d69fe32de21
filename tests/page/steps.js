// What the tests of the page share: the world around them, and a person's moves.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { after, before, test } from "node:test";
import { NOW, build, clear, screenshot } from "./world.js";

export const DESKTOP = { viewport: { width: 1440, height: 900 } };
export const PHONE = { viewport: { width: 390, height: 844 }, deviceScaleFactor: 3, isMobile: true, hasTouch: true };
export const NET = "web1/interface-eth0/if_octets.rrd";

export let url, prometheus;
let browser;
before(async () => ({ url, prometheus, browser } = await build()));
after(async () => {
  await browser?.close();
  await clear();
});

/** A test with a page, which fails on any exception, alert, breach of the policy or foreign request. */
export function onPage(name, options, steps) {
  test(name, async () => {
    const context = await browser.newContext({ timezoneId: "Europe/Berlin", locale: "en-GB", ...options });
    context.setDefaultTimeout(60_000);
    const [page, faults] = [await context.newPage(), []];
    page.on("pageerror", (error) => faults.push(error.stack));
    page.on("dialog", (dialog) => faults.push(`alert: ${dialog.message()}`));
    page.on("console", (said) => said.type() === "error" && !said.text().startsWith("Failed to load resource") && faults.push(said.text()));
    page.on("request", (request) => /^(data:|file:|(blob:)?http:\/\/127\.0\.0\.1:)/.test(request.url()) || faults.push(request.url()));
    try {
      await steps(page);
    } catch (error) {
      await page.screenshot({ path: screenshot(`failed ${name}`) });
      throw error;
    } finally {
      await context.close();
      assert.deepEqual(faults, []);
    }
  });
}

/** Waits until no graph in view is being drawn. */
export async function settled(page) {
  await page.locator(".graph:not(.empty)").first().waitFor();
  await page.waitForFunction(() => {
    const inView = (graph) => graph.getBoundingClientRect().top < innerHeight && graph.getBoundingClientRect().bottom > 0;
    return [...document.querySelectorAll(".graph")].filter(inView).every((graph) => graph.ariaBusy === "false");
  });
}

export async function visit(page, fragment, at = url) {
  await page.goto(`${at}#${fragment}`);
  await settled(page);
}

/** The range that all drawn graphs have. */
export async function span(page) {
  await settled(page);
  const all = await page.locator(".surface[data-span]").evaluateAll((graphs) => graphs.map((graph) => graph.dataset.span));
  assert.equal(new Set(all).size, 1, all.join());
  const [start, end] = all[0].split("-").map(Number);
  return { start, end, length: end - start };
}

/** Drags across the first graph, between shares of its width. */
export async function drag(page, from, to) {
  const { x, y, width, height } = await page.locator(".surface").first().boundingBox();
  await page.mouse.move(x + from * width, y + 0.35 * height);
  await page.mouse.down();
  await page.mouse.move(x + to * width, y + 0.35 * height, { steps: 4 });
  await page.mouse.up();
}

export const button = (page, name) => page.getByRole("button", { name, exact: true }).first();
export const FIXED = `from=${NOW - 86400}&to=${NOW}`;

/** Presses a button of the dialog that takes a graph away, and gives its text. */
export async function copied(page, name) {
  await button(page, name).click();
  return page.getByLabel("The text to copy").inputValue();
}

export async function downloaded(page, format) {
  const [download] = await Promise.all([page.waitForEvent("download"), button(page, format).click()]);
  return readFileSync(await download.path());
}

/** The bytes of a picture on the screen. */
export async function onScreen(within) {
  return Buffer.from((await within.locator(".surface img").first().getAttribute("src")).split(",")[1], "base64");
}

export const editing = (text, more = "") => `view=edit&command=${encodeURIComponent(text)}&${more}`;
export const shoot = (page, name) => page.screenshot({ path: screenshot(name), scale: "css" });

/** Runs in a page, and gives the red, green and blue near the corner of a PNG in base64. */
export async function cornerOf(png) {
  const canvas = new OffscreenCanvas(8, 8).getContext("2d");
  canvas.drawImage(await createImageBitmap(new Blob([Uint8Array.from(atob(png), (c) => c.charCodeAt(0))])), 0, 0);
  return [...canvas.getImageData(4, 4, 1, 1).data].slice(0, 3);
}
