// What is seen is true, and what is taken away is what was seen.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { appendFileSync, mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { DESKTOP, NET, PHONE, button, copied, downloaded, editing, onPage, onScreen, prometheus, settled, shoot, span, url, visit } from "./steps.js";
import { NOW, PROGRAM, data, folder, serve } from "./world.js";

const ENV = { PATH: `${join(PROGRAM, "..")}:${process.env.PATH}`, TZ: "UTC", RRDGRAPH_FONTS: "bundled" };
const TOKEN = "b".repeat(20);

/** A server with a token, and with these lines for its dashboard. */
async function serveBoard(name, lines) {
  writeFileSync(join(folder, name), `${lines.join("\n")}\n`);
  writeFileSync(join(folder, "key"), TOKEN);
  return `${await serve(data, "--graphs", join(folder, name), "--token-file", join(folder, "key"))}?token=${TOKEN}`;
}

onPage("a dashboard's rrdtool line is what it draws by itself, in any window", { viewport: { width: 1920, height: 1000 } }, async (page) => {
  const columns = ["LAST", "MIN", "AVERAGE", "MAX"].map((cf) => `GPRINT:b:${cf}:%12.2lf%s${cf === "MAX" ? "\\l" : ""}`);
  const heads = `COMMENT:${" ".repeat(8)}${["Now", "Least", "Average", "Maximum"].map((it) => it.padStart(15)).join("")}\\l`;
  const words = ["-s", "end-48h", "-e", String(NOW), "-w", "800", `DEF:b=${data}/${NET}:rx:AVERAGE`, heads, "AREA:b#0a0:Bytes", ...columns];
  const line = `graph a.png ${words.map((word) => `'${word}'`).join(" ")}`;
  await visit(page, "view=dashboard", await serveBoard("wide.txt", [line, `b.png ${data}/${NET}`]));
  const byItself = (...more) => execFileSync(PROGRAM, ["-", ...words, "--theme", "light", "--timezone", "Europe/Berlin", ...more], { env: ENV });
  await page.waitForFunction(() => document.querySelector(".surface img").naturalWidth > 800);
  assert.ok((await onScreen(page)).equals(byItself()));
  await shoot(page, "rigid-1920");

  const width = await page.locator(".surface img").first().evaluate((image) => image.naturalWidth);
  await page.setViewportSize({ width: 600, height: 900 });
  await page.waitForFunction(() => document.querySelector(".surface img").naturalWidth < 600);
  await settled(page);
  const room = Math.floor((await page.locator(".graph").first().boundingBox()).width);
  assert.ok((await onScreen(page)).equals(byItself("--zoom", String(room / width))));
  await shoot(page, "rigid-600");
  await button(page, "Download or copy").click();
  assert.ok((await downloaded(page, "PNG")).equals(byItself()));
});

onPage("with Live off, all graphs and downloads end at one moment", { viewport: { width: 1280, height: 600 } }, async (page) => {
  await visit(page, "folder=zones&last=3600");
  const first = await span(page);
  // The server's clock has moved on by the time that it tells so.
  await page.waitForResponse(async (reply) => reply.url().endsWith("/about") && (await reply.json()).now > first.end + 1);
  await page.getByRole("link", { name: "zone20.rrd" }).scrollIntoViewIfNeeded();
  await page.getByAltText("Graph of zone20.rrd").waitFor();
  assert.deepEqual(await span(page), first);
  await page.locator(".card", { hasText: "zone20.rrd" }).getByRole("button", { name: "Download or copy" }).click();
  const rows = String(await downloaded(page, "CSV")).trim().split("\n").slice(1);
  const ends = rows.map((row) => Date.parse(row.match(/.*(\d{4}-[^,]*)/)[1]) / 1000);
  assert.ok(ends[0] > first.start && ends[0] <= first.start + 300 && Math.abs(ends.at(-1) - first.end) <= 300, `${ends} ${first.end}`);
  assert.match(await copied(page, "Command"), new RegExp(`--now ${first.end} `));
  await button(page, "Close").click();
  await button(page, "1h").click();
  await page.waitForFunction((end) => [...document.querySelectorAll("[data-span]")].some((it) => it.dataset.span.split("-")[1] > end), first.end);
});

onPage("a tag follows its lifetime, and a faulty command has nothing to copy", DESKTOP, async (page) => {
  await visit(page, editing(NET), await serveBoard("none.txt", []));
  await button(page, "Download or copy").click();
  const expiry = (tag) => Number(tag.match(/expires=(\d+)/)[1]);
  const daily = expiry(await copied(page, "<img> tag"));
  await page.getByLabel("The tag works").selectOption("a year");
  assert.ok(expiry(await page.getByLabel("The text to copy").inputValue()) >= daily + 364 * 86400);
  await button(page, "Close").click();

  await page.locator("#text").fill(`${NET} --title 'Open`);
  await page.getByText("a quote is not closed").waitFor();
  assert.equal(await page.locator(".underlay mark").textContent(), "'");
  assert.ok(await button(page, "Download or copy").isDisabled());
});

onPage("a query is copied with its address, and draws what was seen", DESKTOP, async (page) => {
  await visit(page, "view=query&q=temp&last=21600");
  await button(page, "Download or copy").click();
  assert.ok((await downloaded(page, "PNG")).equals(await onScreen(page)));
  await page.getByLabel("Address of Prometheus").fill(prometheus);
  const command = await copied(page, "Command");
  mkdirSync(join(folder, "query"));
  const drawn = execFileSync("sh", ["-c", `${command} >/dev/null && cat temp.png`], { cwd: join(folder, "query"), env: ENV });
  assert.ok(drawn.equals(await onScreen(page)));
  await button(page, "Close").click();
  await page.locator("#text").fill("node_load1=2");
  await page.getByText('parse error: unexpected "="').waitFor();
});

onPage("dates that are not edited stay as they were, even in the repeated hour", DESKTOP, async (page) => {
  // Both are in the second 02:00 of 27 October 2024 in Berlin.
  const [from, to] = [1729991417, 1729993005];
  await visit(page, editing(NET, `from=${from}&to=${to}`));
  await button(page, "Pick dates").click();
  await page.getByLabel("To", { exact: true }).fill("2024-10-27T05:00:07");
  await button(page, "Show").click();
  await page.waitForURL(new RegExp(`from=${from}&to=1730001607`));
});

onPage("a graph is kept under a name, and its line works on the dashboard", DESKTOP, async (page) => {
  await visit(page, editing(`${NET}:rx db1/load/load.rrd:midterm:yaxis=2`), await serveBoard("kept.txt", []));
  await button(page, "Keep").click();
  await page.keyboard.type("Bob's <mix>");
  await page.keyboard.press("Enter");
  await page.getByText("Kept as “Bob's <mix>”").waitFor();
  appendFileSync(join(folder, "kept.txt"), await copied(page, "Dashboard line"));
  await shoot(page, "keep");
  await button(page, "Close").click();
  for (const view of ["Dashboard", "Kept graphs"]) {
    await page.getByRole("link", { name: view, exact: true }).click();
    await page.waitForURL(/view=(dashboard|kept)/);
    await page.reload();
    await page.getByAltText("Graph of Bob's <mix>").waitFor();
    await page.locator(".surface").hover();
    assert.match(await page.locator(".tip").innerText(), /bit[^]*5 min/);
  }
});

onPage("a pasted line is drawn, and the toolbar says when it overrules one", DESKTOP, async (page) => {
  const line = `*/5 * * * * nice rrdtool graph -s -2h /www/a.png DEF:a=${data}/${NET}:rx:AVERAGE LINE:a#c00 >/dev/null # web1`;
  await visit(page, editing(line, "last=86400"));
  assert.equal((await span(page)).length, 86400);
  await button(page, "Use this one's range").click();
  await page.locator(".remark").waitFor({ state: "detached" });
  assert.equal((await span(page)).length, 7200);
  await page.locator("#text").fill(`-t 😀 DEF:a=${NET}:rx:AVERAGE CDEF:b='a,2,'MAXX`);
  assert.equal(await page.locator(".underlay mark").textContent(), "MAXX");
});

onPage("on a small phone, an error is seen with its command", { ...PHONE, viewport: { width: 320, height: 568 } }, async (page) => {
  await page.goto(`${url}#${editing(`${NET} --titel A`)}`);
  const { y, height } = await page.locator("#fault strong").boundingBox();
  assert.ok(y + height < 568, `${y}`);
  await shoot(page, "error-320");
});
