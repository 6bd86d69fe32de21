// The page keeps its place, and finds it again after trouble.

import assert from "node:assert/strict";
import { once } from "node:events";
import { mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { DESKTOP, FIXED, NET, PHONE, button, editing, onPage, settled, shoot, span, url, visit } from "./steps.js";
import { NOW, data, folder, makeRrd, serve, serveAt, servers } from "./world.js";

const spanOf = async (surface) => (await surface.getAttribute("data-span")).split("-").map(Number);

onPage("Back returns to a card far down", DESKTOP, async (page) => {
  await visit(page, "folder=zones");
  await page.locator(".card").last().scrollIntoViewIfNeeded();
  const far = page.getByRole("link", { name: "zone56.rrd" });
  await far.scrollIntoViewIfNeeded();
  await page.getByAltText("Graph of zone56.rrd").waitFor();
  await settled(page);
  const { y } = await far.boundingBox();
  await far.click();
  await page.locator("#text").waitFor();
  await page.goBack();
  await page.getByAltText("Graph of zone56.rrd").waitFor();
  await settled(page);
  assert.ok(Math.abs((await far.boundingBox()).y - y) < 40);
});

onPage("an edit outlasts a search", DESKTOP, async (page) => {
  await visit(page, editing(NET));
  await page.locator("#text").fill(`${NET} --title Mine`);
  for (const back of [() => page.locator("#search").fill(""), () => page.getByRole("link", { name: "Command" }).click()]) {
    await page.locator("#search").fill("load");
    await page.locator("#text").waitFor({ state: "detached" });
    await back();
    assert.equal(await page.locator("#text").inputValue(), `${NET} --title Mine`);
  }
});

onPage("a server that hangs or restarts is noticed, and so is its return", DESKTOP, async (page) => {
  const at = await serve(data, "--public");
  await visit(page, "folder=web1", at);
  const outage = page.locator("#outage").getByText("The server does not answer.");
  servers.get(at).kill("SIGSTOP");
  await outage.waitFor();
  servers.get(at).kill("SIGKILL");
  await once(servers.get(at), "exit");
  await button(page, "6h").click();
  await page.locator(".card").getByText("The server does not answer.").first().waitFor();
  await serveAt(new URL(at).host, data, "--public");
  await page.waitForFunction(() => !document.querySelector(".problem"));
  assert.equal((await span(page)).length, 21600);
});

onPage("a file that revives is drawn again, and a table that breaks is marked", DESKTOP, async (page) => {
  makeRrd("life/a.rrd", { value: 5 }, NOW - 9 * 86400);
  writeFileSync(join(data, "life/b.csv"), "time,a\n1700000000,1\n1700000060,2\n");
  await visit(page, "folder=life");
  const surface = page.locator(".surface").first();
  assert.equal((await spanOf(surface))[1], NOW - 9 * 86400);
  makeRrd("life/a.rrd", { value: 5 }, Math.floor(Date.now() / 1000));
  writeFileSync(join(data, "life/b.csv"), "\0\0\0\0");
  await page.waitForFunction((now) => document.querySelector(".surface").dataset.span.split("-")[1] >= now, NOW);
  await page.locator(".card", { hasText: "b.csv" }).getByText("damaged", { exact: true }).waitFor();
});

onPage("a folder of links that lead out says so", DESKTOP, async (page) => {
  mkdirSync(join(folder, "links"));
  symlinkSync(join(data, "web1"), join(folder, "links/web1"));
  await page.goto(await serve(join(folder, "links")));
  await page.getByText("The links in this folder lead out of it").waitFor();
});

onPage("keys work on the graph that has the focus, a row at a time", DESKTOP, async (page) => {
  await visit(page, "view=files&search=web2+i");
  const stale = page.locator(".card", { hasText: "ping-gateway" });
  assert.notEqual(await page.locator(".card h2").first().innerText(), await stale.locator("h2").innerText());
  const [start, end] = await spanOf(stale.locator(".surface"));
  await stale.locator(".surface").focus();
  const times = [];
  for (const key of ["End", "ArrowLeft", "ArrowLeft", "ArrowLeft"]) {
    await page.keyboard.press(key);
    times.push((await stale.locator(".tip time").innerText()).match(/\d\d:\d\d/g));
  }
  assert.deepEqual(times.slice(1).map(([, to]) => to), times.slice(0, -1).map(([from]) => from));
  await page.keyboard.press("Escape");
  await page.keyboard.press("[");
  await page.waitForURL(new RegExp(`from=${start - (end - start) / 2}&`));
});

onPage("under Live the cursor stays with a still pointer", DESKTOP, async (page) => {
  await visit(page, editing(NET, "last=120&live=1"));
  await page.locator(".surface").hover({ position: { x: 300, y: 100 } });
  const [{ x }, before] = [await page.locator(".cursor").boundingBox(), await page.locator(".surface").getAttribute("data-span")];
  await page.locator(`.surface:not([data-span="${before}"])`).waitFor();
  assert.ok(Math.abs((await page.locator(".cursor").boundingBox()).x - x) < 1);
});

onPage("a tip lists every series", DESKTOP, async (page) => {
  await visit(page, editing(Array.from({ length: 45 }, (_, at) => `zones/zone${at + 1}.rrd`).join(" "), FIXED));
  await page.locator(".surface").hover({ position: { x: 300, y: 100 } });
  assert.equal(await page.locator(".tip b").count(), 45);
  const { x, y, width, height } = await page.locator(".tip").boundingBox();
  assert.ok(x >= 0 && y >= 0 && x + width <= 1440 && y + height <= 900);
  await shoot(page, "long-tip");
});

onPage("an address that makes no sense is passed over", DESKTOP, async (page) => {
  for (const range of ["from=abc", "from=abc&to=5", "from=9&to=1", `from=1&to=${"9".repeat(30)}`, "last=-1"]) {
    await page.goto("about:blank");
    await visit(page, editing(NET, range));
    assert.equal((await span(page)).length, 86400);
    await button(page, "Pick dates").click();
    await page.getByLabel("From").waitFor();
  }
});

for (const width of [320, 390]) {
  onPage(`on a phone of ${width} pixels, each tap reads a graph and nothing is cut off`, { ...PHONE, viewport: { width, height: 844 } }, async (page) => {
    await visit(page, `view=files&search=web1&from=${NOW - 3 * 86400}&to=${NOW}`);
    for (const at of [0, 1, 0]) {
      await page.locator(".surface").nth(at).tap({ position: { x: 200, y: 80 } });
      assert.ok(await page.locator(".surface").nth(at).locator(".tip").isVisible());
    }
    const isCut = (element) => element.scrollWidth > element.clientWidth || element.scrollHeight > element.clientHeight + 1;
    for (const whole of await page.locator("#dates span, .card h2, #top").all()) assert.equal(await whole.evaluate(isCut), false);
    assert.equal(await page.getByRole("link", { name: "rrdgraph" }).count(), 1);
    await shoot(page, `range-${width}`);
    await page.goto(`${url}#folder=web2`);
    await settled(page);
    assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth));
  });
}
