// Uses the page as a person would. Screenshots go to target/screenshots/.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { Validator } from "@seriousme/openapi-schema-validator";
import "./firefox.js";
import "./hosts.js";
import "./place.js";
import { DESKTOP, FIXED, NET, PHONE, button, copied, downloaded, drag, onPage, settled, span, url, visit } from "./steps.js";
import "./truth.js";
import { NOW, ODD_NAME, PROGRAM, TOP, data, folder, makeRrd, screenshot, serve } from "./world.js";

test("the description is valid OpenAPI", async () => {
  const validator = new Validator();
  assert.deepEqual(await validator.validate(await (await fetch(`${url}api/v1/openapi.json`)).json()), { valid: true });
  validator.resolveRefs();
});

onPage("browsing, searching, and new files", DESKTOP, async (page) => {
  await visit(page, "view=files");
  await page.locator("#tree").getByRole("link", { name: "web2" }).click();
  await page.getByText("6 files").waitFor();
  await page.locator(".card", { hasText: "ping-gateway" }).getByText("stale · 9 days ago").waitFor();
  await page.locator(".card", { hasText: "cut.rrd" }).getByText("damaged", { exact: true }).waitFor();
  await page.getByAltText(`Graph of ${ODD_NAME}`).waitFor();

  await page.keyboard.press("/");
  await page.keyboard.type("FAN speed");
  await page.getByText("No file matches “FAN speed”").waitFor();
  makeRrd("web2/sensors/fanspeed.rrd", { value: 3000 });
  await page.getByAltText("Graph of sensors/fanspeed.rrd").waitFor();
  assert.equal(await page.locator(".card").count(), 1);
});

onPage("a preset holds for a stale file too, whose mark leads back to its data", DESKTOP, async (page) => {
  await visit(page, "folder=web2/ping");
  assert.equal((await span(page)).end, NOW - 9 * 86400);
  await button(page, "6h").click();
  assert.ok((await span(page)).end >= NOW);
  await button(page, "stale · 9 days ago").click();
  assert.deepEqual(await span(page), { start: NOW - 9 * 86400 - 21600, end: NOW - 9 * 86400, length: 21600 });
});

onPage("a CSV file has a graph, or a way to mend it", DESKTOP, async (page) => {
  await visit(page, `folder=meters&${FIXED}`);
  await page.locator(".surface").first().focus();
  await page.keyboard.press("End");
  await page.keyboard.press("Shift+ArrowLeft");
  // 2.4 hours before the last reading, 47.5.
  assert.match(await page.locator(".tip").first().innerText(), /Temperature\s+45\.\d\d °C/);
  await page.getByRole("link", { name: "Edit the graph" }).click();
  await page.getByText("--csv-dates dmy").waitFor();
  await page.locator("#text").fill("meters/shed.csv --csv-dates dmy");
  await page.locator(".problem").waitFor({ state: "detached" });
  await settled(page);
});

onPage("graphs load as they scroll into view", DESKTOP, async (page) => {
  await visit(page, "folder=zones");
  assert.ok((await page.locator(".graph:not(.empty)").count()) <= 10);
  assert.equal(await page.locator(".card").count(), 48);
  await page.locator(".card").last().scrollIntoViewIfNeeded();
  await page.locator(".card", { hasText: "zone60.rrd" }).scrollIntoViewIfNeeded();
  await page.getByAltText("Graph of zone60.rrd").waitFor();
  assert.equal(await page.getByAltText("Graph of zone20.rrd").getAttribute("src"), null);
});

onPage("all graphs share the range and the cursor", DESKTOP, async (page) => {
  await visit(page, `folder=web1&${FIXED}`);
  const day = await span(page);
  await page.locator(".surface").first().hover({ position: { x: 300, y: 100 } });
  assert.equal(await page.locator(".tip:visible").count(), 3);
  assert.match(await page.locator(".tip").first().innerText(), /\d\d:\d\d[^]*\d+\.\d+ M/);

  await drag(page, 0.4, 0.6);
  const zoomed = await span(page);
  assert.ok(zoomed.start > day.start && zoomed.end < day.end && Math.abs(zoomed.length / day.length - 0.23) < 0.04);
  await page.keyboard.down("Shift");
  await drag(page, 0.3, 0.7);
  await page.keyboard.up("Shift");
  const panned = await span(page);
  assert.ok(panned.start < zoomed.start - zoomed.length / 3 && Math.abs(panned.length - zoomed.length) <= 1);
  await page.waitForURL(new RegExp(`from=${panned.start}`));
  await page.reload();
  assert.deepEqual(await span(page), panned);
  await button(page, "Back").click();
  await page.locator(`[data-span="${zoomed.start}-${zoomed.end}"]`).first().waitFor();

  await button(page, "Pick dates").click();
  await page.getByLabel("From").fill("2024-03-31T00:00");
  await page.getByLabel("To", { exact: true }).fill("2024-04-01T00:00");
  await button(page, "Show").click();
  await page.waitForURL(/from=1711839600/);
  assert.equal((await span(page)).length, 23 * 3600);
});

onPage("by keyboard, and following the present", DESKTOP, async (page) => {
  await visit(page, `view=files&search=db1+load&${FIXED}`);
  await page.keyboard.press("Tab");
  await page.keyboard.press("Enter");
  for (let presses = 0; presses < 8 && !(await page.locator(".surface:focus").count()); presses++) await page.keyboard.press("Tab");
  await page.keyboard.press("ArrowLeft");
  await page.locator(".surface:focus .tip").waitFor();
  await page.keyboard.press("[");
  assert.equal((await span(page)).end, NOW - 43200);
  await page.keyboard.press("+");
  assert.equal((await span(page)).length, 43200);
  await page.keyboard.press("1");
  const hour = await span(page);
  assert.equal(hour.length, 3600);
  await page.keyboard.press("l");
  await page.waitForFunction((end) => Number(document.querySelector(".surface").dataset.span.split("-")[1]) > end, hour.end);
});

onPage("series of several files in one graph", DESKTOP, async (page) => {
  await visit(page, "folder=web1");
  for (const name of ["if_octets", "temperature"]) {
    await page.locator(".card", { hasText: name }).getByRole("button", { name: "Add" }).click();
    await page.locator(".card", { hasText: name }).locator("[aria-pressed=true]").waitFor();
  }
  await page.getByRole("link", { name: "Combine", exact: true }).click();
  await button(page, "Stack all").click();
  await page.getByLabel(/How to draw .*temperature/).selectOption("Right axis");
  await settled(page);
  await page.locator(".surface").hover();
  assert.equal(await page.locator(".tip b").count(), 3);
  assert.match(await page.locator(".tip").innerText(), /bit[^]*°C/);
  await page.screenshot({ path: screenshot("combined") });
  await button(page, "Edit as a command").click();
  assert.match(await page.locator("#text").inputValue(), /if_octets.rrd:tx:STACK[^]*yaxis=2/);
  await settled(page);
  assert.equal(await page.locator(".problem").count(), 0);
});

onPage("errors are pointed out as a command is typed", DESKTOP, async (page) => {
  await visit(page, `view=edit&command=${NET}`);
  await button(page, "Spell out the command").click();
  await page.waitForURL(/DEF:/);
  await settled(page);
  assert.equal(await page.locator(".problem").count(), 0);
  await page.locator("#text").fill(`DEF:a=${NET}:rx:AVERAGE\nCDEF:b=a,2,MAXX\nLINE:b#c00:Mended`);
  await page.getByText("did you mean 'MAX'?").waitFor();
  assert.deepEqual(await page.locator("mark").allTextContents(), ["MAXX", "MAXX"]);
  await page.screenshot({ path: screenshot("error") });
  await page.locator("#text").fill(`rrdtool graph out.png DEF:a=${NET}:rx:AVERAGE 'LINE:a#c00:Mended'`);
  await page.locator(".problem").waitFor({ state: "detached" });
  await page.locator(".surface").hover();
  await page.locator(".tip", { hasText: "Mended" }).waitFor();
});

onPage("a stack expression draws from Prometheus", DESKTOP, async (page) => {
  await page.goto(`${url}#view=query`);
  await page.locator("#text").fill("temp,$room,:legnd");
  await page.locator(".problem").waitFor();
  await page.locator("#text").fill("temp,$room,:legend");
  await page.locator(".problem").waitFor({ state: "detached" });
  const whole = await span(page);
  await drag(page, 0.3, 0.7);
  assert.ok((await span(page)).length < 0.6 * whole.length);
  await page.locator(".surface").hover();
  assert.deepEqual(await page.locator(".tip span").allTextContents(), ["attic", "cellar", "hall"]);
  await page.screenshot({ path: screenshot("prometheus") });
  // promtool knows only the older format, in which a counter is described under its whole name.
  const open = await (await fetch(`${url}metrics`)).text();
  const metrics = open.replace(/# HELP (\w+)(.*)\n# TYPE \1 counter/g, "# HELP $1_total$2\n# TYPE $1_total counter");
  execFileSync("promtool", ["check", "metrics"], { input: metrics, env: { PATH: `${process.env.PATH}:${TOP}/target/prometheus/usr/bin` } });
});

onPage("cron graphs are a dashboard that zooms", DESKTOP, async (page) => {
  await page.goto(url);
  await page.getByAltText("Graph of Load of db1").waitFor();
  await drag(page, 0.5, 0.7);
  await settled(page);
  // Prometheus's range is rounded to its step.
  const spans = await page.locator(".surface").evaluateAll((graphs) => graphs.map((graph) => graph.dataset.span.split("-")));
  assert.deepEqual(spans.map(([start, end]) => Math.abs(end - start - 0.23 * 2 * 86400) < 7200), [true, true, true]);
  await page.screenshot({ path: screenshot("dashboard") });
  await page.getByRole("link", { name: "Rooms & more" }).click();
  assert.match(await page.locator("#text").inputValue(), /title=Rooms %26 more.*q=temp,\$room,:legend/);
  await settled(page);
});

onPage("signing in, by the printed address or on a page that asks", DESKTOP, async (page) => {
  const [plain, token] = (await serve(data)).split("?token=");
  await page.goto(`${plain}#view=files`);
  await page.getByLabel("Token").fill("a guess");
  await button(page, "Sign in").click();
  await page.getByText("That token is not this server's.").waitFor();
  await page.screenshot({ path: screenshot("sign-in") });
  await page.getByLabel("Token").fill(token);
  await button(page, "Sign in").click();
  await settled(page);
  await page.context().clearCookies();
  await page.goto(`${plain}?token=${token}#view=files&search=db1+load`);
  await settled(page);
  assert.equal(page.url(), `${plain}#view=files&search=db1+load`);
});

onPage("downloads, the command and a signed tag", DESKTOP, async (page) => {
  writeFileSync(join(folder, "token"), "a".repeat(20));
  await visit(page, `view=files&search=odd&${FIXED}`, `${await serve(data, "--token-file", join(folder, "token"))}?token=${"a".repeat(20)}`);
  await button(page, "Download or copy").click();
  const files = {};
  for (const [format, start] of Object.entries({ PNG: /^.PNG/, SVG: /^<(\?xml|svg)/, PDF: /^%PDF/, CSV: /^"?time/ })) {
    files[format] = await downloaded(page, format);
    assert.match(files[format].toString("latin1", 0, 9), start);
  }
  const env = { PATH: `${join(PROGRAM, "..")}:${process.env.PATH}`, TZ: "Asia/Tokyo", RRDGRAPH_FONTS: "bundled" };
  const command = await copied(page, "Command");
  const drawn = execFileSync("sh", ["-c", `${command} >/dev/null && cat ./*.png && rm ./*.png`], { cwd: data, env });
  assert.ok(drawn.equals(files.PNG));
  assert.match(await copied(page, "Cron line"), /100\\%/);
  const link = (await copied(page, "<img> tag")).match(/src="(.*?)"/)[1].replaceAll("&amp;", "&");
  assert.ok(Buffer.from(await (await fetch(link)).arrayBuffer()).equals(files.PNG));
  await page.screenshot({ path: screenshot("share") });
});

onPage("a finger zooms and pans", PHONE, async (page) => {
  await visit(page, `view=files&search=db1+load&${FIXED}`);
  const { x, y, width, height } = await page.locator(".surface").boundingBox();
  const screen = await page.context().newCDPSession(page);
  const swipe = async (level, ...shares) => {
    for (const [at, share] of shares.entries()) {
      const touchPoints = [{ x: x + share * width, y: y + level * height }];
      await screen.send("Input.dispatchTouchEvent", { type: at ? "touchMove" : "touchStart", touchPoints });
    }
    await screen.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
  };
  await swipe(0.35, 0.3, 0.4, 0.5, 0.6);
  await page.waitForURL((at) => !at.hash.includes(FIXED));
  const zoomed = await span(page);
  assert.ok(zoomed.length < 43200);
  await swipe(0.85, 0.3, 0.4, 0.5, 0.6);
  await page.waitForURL((at) => !at.hash.includes(`from=${zoomed.start}`));
  const panned = await span(page);
  assert.ok(panned.start < zoomed.start && Math.abs(panned.length - zoomed.length) <= 1);
});

onPage("no picture is stretched where cards are a fraction of a pixel wide", { viewport: { width: 1921, height: 600 } }, async (page) => {
  await visit(page, "folder=web1");
  const widths = await page.locator(".surface img").evaluateAll((images) => images.map((it) => it.getBoundingClientRect().width - it.naturalWidth));
  assert.deepEqual(widths, [0, 0, 0]);
});

onPage("empty and failed states say what to do", DESKTOP, async (page) => {
  mkdirSync(join(folder, "empty"));
  await page.goto(await serve(join(folder, "empty")));
  await page.getByText("There are no data files here yet").waitFor();
  await page.screenshot({ path: screenshot("empty") });
  await page.route("**/page/graph", (route) => route.abort());
  await page.goto(`${url}#view=files&search=db1+load`);
  await page.getByText("Check that rrdgraph serve is running.").waitFor();
  await page.unroute("**/page/graph");
  await page.locator(".problem").waitFor({ state: "detached" });
  await settled(page);
});

onPage("an interactive SVG works under its policy", DESKTOP, async (page) => {
  await page.goto(`${url}api/v1/rrd/graph?arg=${NET}&arg=--interactive`);
  await page.mouse.move(250, 90);
  await page.locator(".readout text").first().waitFor();
});

for (const colorScheme of ["light", "dark"]) {
  for (const [size, device] of Object.entries({ desktop: { ...DESKTOP, deviceScaleFactor: 2 }, phone: PHONE })) {
    onPage(`sharp and fitting on a ${size}, ${colorScheme}`, { ...device, colorScheme }, async (page) => {
      const shoot = async (name) => {
        assert.ok(await page.evaluate((width) => document.documentElement.scrollWidth <= width, device.viewport.width));
        await page.screenshot({ path: screenshot(`${name}-${size}-${colorScheme}`), scale: "css" });
      };
      await visit(page, "view=files");
      const [ratio, brightness] = await page.locator(".surface img").first().evaluate((image) => {
        const canvas = new OffscreenCanvas(4, 4).getContext("2d");
        canvas.drawImage(image, 0, 0);
        return [image.naturalWidth / image.clientWidth, canvas.getImageData(3, 3, 1, 1).data[1]];
      });
      assert.ok(Math.abs(ratio - device.deviceScaleFactor) < 0.01, `${ratio}`);
      assert.equal(brightness > 128, colorScheme === "light");
      await page.locator(".surface").first()[device.hasTouch ? "tap" : "hover"]({ position: { x: 220, y: 90 } });
      await page.locator(".tip").first().waitFor();
      await shoot("grid");
      if (device.hasTouch) await button(page, "Menu").tap();
      await page.locator("#tree").getByRole("link", { name: "web2" }).click();
      await settled(page);
      await shoot("folder");
      await page.getByRole("link", { name: "load/load.rrd" }).click();
      await button(page, "Earlier").click();
      await settled(page);
      await shoot("editor");
    });
  }
}
