"use strict";

// A box that scrolls sideways must be within reach of the keyboard. Whether it scrolls changes
// as the maths is typeset, a solution is unfolded or the window is resized. The theme sees to
// tables, code and outputs too, but only 300 ms after a resize; an observer acts in the same frame.
(async () => {
  await new Promise((resolve) => addEventListener("load", resolve));
  await window.MathJax?.startup?.promise;
  const watcher = new ResizeObserver((entries) => {
    for (const { target } of entries) {
      if (target.scrollWidth > target.clientWidth + 1) target.tabIndex = 0;
      else target.removeAttribute("tabindex");
    }
  });
  const boxes = [
    ".math, mjx-container[display], pre, blockquote",
    ".cell_output, .cell_output > .output, .pst-scrollable-table-container",
  ].join(", ");
  for (const box of document.querySelectorAll(`.bd-article :is(${boxes})`)) watcher.observe(box);
})();

// Some servers would otherwise show a notebook as JSON.
document.querySelector(".btn-download-notebook-button")?.setAttribute("download", "");

// MyST-NB's label would be read aloud in place of the words on show.
for (const summary of document.querySelectorAll("details.hide > summary"))
  summary.removeAttribute("aria-label");
