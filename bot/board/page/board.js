// Draws what the bot sends. Users' text is only ever set as textContent.
"use strict";

const ASK_EVERY_MS = 1000;
const LOST_AFTER_MS = 5000;
const TURN_EVERY_MS = 8000;

const byId = (id) => document.getElementById(id);
const fresh = (template) => byId(template).content.cloneNode(true);
const main = document.querySelector("main");
const sections = [...document.querySelectorAll("section")];

let etag = "";
let heardAt = Date.now();
let replaced = null;
let cutOff = "";
let asking = false;
let turns = 0;

function draw(board) {
  for (const id of ["incident", "period", "clock"]) byId(id).textContent = board[id];
  for (const id of ["exercise", "real"]) byId(id).textContent = board[id] || "";
  cutOff = board.cut_off || "";
  document.title = board.incident || "Incident board";
  main.hidden = !board.incident;
  for (const section of sections) {
    const rows = board.panels[section.id] || [];
    const { title, empty, uncounted } = section.dataset;
    const count = rows.length && uncounted === undefined ? ` (${rows.length})` : "";
    const panel = fresh("panel");
    panel.querySelector(".title").textContent = title + count;
    panel.querySelector("ul").dataset.empty = empty;
    panel.querySelector("ul").append(...rows.map(drawRow));
    section.classList.toggle("filled", rows.length > 0);
    section.replaceChildren(panel);
  }
  drawMaps(board.maps || []);
  showPages();
}

// A picture stays until its successor has loaded, and one that failed is asked for again.
function drawMaps(addresses) {
  const maps = byId("maps");
  maps.hidden = !addresses.length;
  main.classList.toggle("with-maps", addresses.length > 0);
  while (maps.children.length > addresses.length) maps.lastChild.remove();
  addresses.forEach((address, index) => {
    const picture = maps.children[index] || maps.appendChild(new Image());
    const failed = picture.complete && !picture.naturalWidth;
    const source = `${location.pathname}/${address}`;
    picture.alt = `The ${address.split(".")[0]} map`;
    if (failed || picture.getAttribute("src") !== source) picture.src = source;
  });
}

function drawRow(row) {
  const item = fresh("row").firstElementChild;
  item.className = row.tone;
  for (const part of item.children) part.textContent = row[part.className];
  return item;
}

// A page is as many whole rows as fit. The rest keep their room, so that nothing else moves.
function pagesOf(section) {
  const room = section.querySelector(".window").clientHeight + 1;
  const pages = [];
  for (const row of section.querySelectorAll("li")) {
    const page = pages[pages.length - 1];
    if (page && row.offsetTop + row.offsetHeight - page.top <= room) page.rows.push(row);
    else pages.push({ top: row.offsetTop, rows: [row] });
  }
  return pages;
}

function showPages() {
  if (main.hidden) return;
  const maps = [...byId("maps").children];
  maps.forEach((map, index) => map.classList.toggle("off-page", index !== turns % maps.length));
  for (const [section, pages] of sections.map((each) => [each, pagesOf(each)])) {
    const shown = turns % (pages.length || 1);
    pages.forEach((page, index) => {
      for (const row of page.rows) row.classList.toggle("off-page", index !== shown);
    });
    const number = pages.length > 1 ? `${shown + 1} of ${pages.length}` : "";
    section.querySelector(".page").textContent = number && `page ${number}`;
    section.querySelector("ul").style.top = `${-(pages[shown]?.top || 0)}px`;
  }
}

function showContact() {
  const lost = Date.now() - heardAt > LOST_AFTER_MS;
  const clock = byId("clock").textContent;
  const since = clock ? ` since ${clock}. What is shown may be out of date` : "";
  const alarm = replaced || (lost ? `NO CONTACT with icsbot${since}. Trying again…` : cutOff);
  byId("contact").textContent = alarm ? "Not live" : clock ? "Live" : "Connecting…";
  if (alarm === byId("alarm").textContent) return;
  byId("alarm").textContent = alarm;
  byId("alarm").hidden = !alarm;
  document.body.classList.toggle("stale", Boolean(alarm));
  showPages();
}

async function ask() {
  showContact();
  if (asking || replaced) return;
  asking = true;
  const giveUp = new AbortController();
  const timer = setTimeout(() => giveUp.abort(), 2 * LOST_AFTER_MS);
  try {
    const options = { headers: etag ? { "If-None-Match": etag } : {}, signal: giveUp.signal };
    const answer = await fetch(`${location.pathname}/state`, options);
    if (answer.status === 410) {
      replaced = await answer.text();
      draw({ incident: "", period: "", clock: "", panels: {} });
    } else if (answer.status === 200) {
      draw(await answer.json());
      etag = answer.headers.get("ETag");
    }
    if (answer.status === 200 || answer.status === 304) heardAt = Date.now();
  } catch {
    // Whatever the failure was, showContact reports the silence.
  }
  clearTimeout(timer);
  asking = false;
  showContact();
}

setInterval(ask, ASK_EVERY_MS);
setInterval(() => {
  turns += 1;
  showPages();
}, TURN_EVERY_MS);
addEventListener("resize", showPages);
ask();
