"use strict";
const data = JSON.parse(document.getElementById("data").textContent);
const byId = (id) => document.getElementById(id);

// Users' names only ever enter the page as text nodes.
function element(tag, ...children) {
  const made = document.createElement(tag);
  made.append(...children);
  return made;
}

function mark(section, style, classes) {
  section.querySelectorAll(`svg .${style}`).forEach((shape) => shape.classList.remove(style));
  for (const name of classes) {
    section.querySelectorAll(`svg .${name}`).forEach((shape) => shape.classList.add(style));
  }
}

// Scrolls the picture, and leaves the page where it is.
function reveal(shape) {
  if (!shape) return;
  const frame = shape.closest(".picture");
  const inner = shape.getBoundingClientRect();
  const outer = frame.getBoundingClientRect();
  frame.scrollBy(
    inner.x + inner.width / 2 - outer.x - outer.width / 2,
    inner.y + inner.height / 2 - outer.y - outer.height / 2,
  );
}
