"use strict";
const all = (selector, root = document) => [...root.querySelectorAll(selector)];
const note = document.getElementById("note");
const filter = document.getElementById("filter");
let known, described;

function describe(target) {
  described?.removeAttribute("aria-describedby");
  described = target?.closest?.("[data-known]");
  note.hidden = !described;
  if (!described) return;
  known ??= JSON.parse(document.getElementById("known").textContent);
  described.setAttribute("aria-describedby", "note");
  note.textContent = known[described.dataset.known];
  const box = described.getBoundingClientRect(), gap = 6;
  const left = Math.min(box.left, document.documentElement.clientWidth - note.offsetWidth - gap);
  const fitsBelow = box.bottom + gap + note.offsetHeight <= innerHeight || box.top < note.offsetHeight + gap;
  note.style.left = `${scrollX + Math.max(gap, left)}px`;
  note.style.top = `${scrollY + (fitsBelow ? box.bottom + gap : box.top - gap - note.offsetHeight)}px`;
}

function applyFilter() {
  const words = filter.value.toLowerCase().split(/\s+/);
  const chosen = new Set(all("search :checked").map(box => box.value));
  for (const section of all("[data-check]")) {
    const check = section.dataset.check;
    for (const finding of all("article", section)) {
      const text = `${check} ${finding.firstElementChild.textContent}`.toLowerCase();
      finding.hidden = !chosen.has(check) || !words.every(word => text.includes(word));
    }
  }
  for (const group of all(".check, .file")) group.hidden = !group.querySelector("article:not([hidden])");
  const shown = all("article:not([hidden])").length, total = all("article").length;
  document.getElementById("shown").value = shown < total ? `${shown} of ${total} shown` : "";
}

// Scrolling to a focused expression must not hand the note to one that passes under a resting pointer.
addEventListener("mousemove", event => (event.movementX || event.movementY) && describe(event.target));
addEventListener("mouseover", event => document.activeElement !== described && describe(event.target));
addEventListener("focusin", event => describe(event.target));
addEventListener("focusout", () => describe(null));
addEventListener("keydown", event => event.key === "Escape" && describe(null));
if (filter) {
  addEventListener("input", applyFilter);
  addEventListener("pageshow", applyFilter); // a browser may restore the form
}
