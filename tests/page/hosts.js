// Hosts first: on the page and in a site, on files that collectd itself has written.

import assert from "node:assert/strict";
import { DESKTOP, NET, button, copied, cornerOf, downloaded, drag, editing, onPage, settled, shoot, span, visit } from "./steps.js";
import { theFleet, theSite } from "./world.js";

const titles = (page) => page.locator(".card h2").allInnerTexts();

onPage("from the hosts to a graph, its like on other hosts, and its download", { viewport: { width: 1280, height: 800 } }, async (page) => {
  await visit(page, "last=600", (await theFleet()).at);
  assert.deepEqual(await titles(page), ["old", "web1", "web2", "web3"]);
  assert.deepEqual(await page.locator(".host .badge").allInnerTexts(), ["stale", "up to date", "1 damaged", "up to date"]);

  await page.locator(".host", { hasText: "web3" }).click();
  await page.getByAltText("Graph of CPU", { exact: true }).waitFor();
  assert.deepEqual((await titles(page)).slice(0, 3), ["CPU", "Load average", "Memory"]);
  const [first, second, third] = await Promise.all([0, 1, 2].map((at) => page.locator(".card").nth(at).boundingBox()));
  assert.ok(first.y === second.y && third.y > first.y);
  await settled(page);

  await page.locator(".card", { hasText: "Memory" }).getByRole("link", { name: "Compare across hosts" }).click();
  await page.getByText("Memory across hosts").waitFor();
  const whole = await span(page);
  assert.deepEqual((await titles(page)).slice(1), ["web1 · Memory", "web2 · Memory", "web3 · Memory"]);
  await page.locator(".lead .surface").hover();
  assert.deepEqual((await page.locator(".lead .tip span").allInnerTexts()).sort(), ["web1", "web2", "web3"]);
  await drag(page, 0.5, 0.9);
  await page.waitForURL(/from=/);
  await settled(page);
  const [start, end] = (await page.locator(".lead .surface").getAttribute("data-span")).split("-");
  assert.ok(end - start < whole.length / 2);
  await button(page, "Download or copy").click();
  assert.match(await copied(page, "Command"), /^rrdgraph .* --graph Memory .*--theme light/);
  assert.match(String(await downloaded(page, "CSV")), /web1.*web2.*web3/);
});

onPage("counts filter, and a search finds the words on the graphs", DESKTOP, async (page) => {
  await visit(page, "", (await theFleet()).at);
  await button(page, "1 damaged file").click();
  await page.getByText("1 host", { exact: true }).waitFor();
  await page.locator(".host").click();
  await page.getByText("1 graph", { exact: true }).waitFor();
  assert.deepEqual(await titles(page), ["web2/load/load.rrd"]);
  await page.locator("#search").fill("web3 traffic");
  await page.getByText("matching “web3 traffic”").waitFor();
  assert.deepEqual(await titles(page), ["web3 · Traffic lo"]);
});

onPage("a graph that was typed is compared by its file", DESKTOP, async (page) => {
  await visit(page, editing(`DEF:a=${NET}:rx:AVERAGE LINE:a#c00`));
  await page.getByRole("link", { name: "Compare across hosts" }).click();
  await page.getByAltText("Graph of db1 · Traffic eth0").waitFor();
});

for (const width of [320, 390, 1280, 1920]) {
  onPage(`hosts, a host and a comparison fit ${width} pixels`, { viewport: { width, height: width < 500 ? 844 : 1000 } }, async (page) => {
    for (const [name, fragment] of Object.entries({ hosts: "", host: "host=web2&", across: "across=CPU&" })) {
      await page.goto("about:blank");
      await visit(page, `${fragment}last=120`, (await theFleet()).at);
      assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth));
      await shoot(page, `${name}-${width}`);
    }
  });
}

for (const colorScheme of ["light", "dark"]) {
  onPage(`a site leads from hosts to graphs, ${colorScheme}`, { ...DESKTOP, colorScheme }, async (page) => {
    await page.goto(`file://${await theSite()}/index.html`);
    await shoot(page, `site-${colorScheme}`);
    for (const [name, next] of [["old", /old.index/], ["Week", /old.week/], ["All hosts", /across.*week/]]) {
      await page.getByRole("link", { name, exact: true }).click();
      await page.waitForURL(next);
    }
    await page.waitForFunction(() => document.images.length === 3 && [...document.images].every((image) => image.naturalWidth));
    // The card behind a picture is made red, so that only the picture's own colour can pass.
    await page.locator(".card").first().evaluate((card) => (card.style.background = "red"));
    const shot = (await page.locator("img").first().screenshot()).toString("base64");
    assert.deepEqual((await page.evaluate(cornerOf, shot)).map((channel) => channel > 128), Array(3).fill(colorScheme === "light"));
  });
}
