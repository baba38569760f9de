const buttons = [...document.querySelectorAll("button[data-group]")];

function light(chosen) {
  const group = data.groups[chosen];
  mark(byId("picture"), "marked", group.marks);
  byId("lit").replaceChildren("In orange: ", element("strong", group.who), `. ${group.way}.`);
  for (const button of buttons) {
    button.setAttribute("aria-pressed", Number(button.dataset.group) === chosen);
  }
}

for (const button of buttons) {
  button.addEventListener("click", () => {
    light(Number(button.dataset.group));
    byId("picture").scrollIntoView();
    reveal(byId("picture").querySelector("svg .marked"));
  });
}
if (data.pictured) light(data.first);
