// Fit each slide to 1280 x 720 once its formulas and fonts have their sizes, then start reveal.js.

const LARGEST = 32; // pixels of prose; slides.css sets code and tables relative to it
const SMALLEST = 24;
const SMALLEST_SHARING = 26; // of prose that shares its slide with a figure or code
const LARGEST_SHARING = 28;
const SMALLEST_REMINDER = 0.68; // of the figure's own size: below that its labels cannot be read

const overflows = (box) => box.scrollHeight > box.clientHeight + 1 || box.scrollWidth > box.clientWidth + 1;
const scale = (image) => Math.min(image.clientWidth / image.naturalWidth, image.clientHeight / image.naturalHeight);

/** Use the largest type at which the content fits, and say whether there is one. */
function shrink(body, largest, smallest, fits = () => !overflows(body)) {
  for (let size = largest; size >= smallest; size--) {
    body.style.fontSize = `${size}px`;
    if (fits()) return true;
  }
  return false;
}

/** Move the later blocks of a slide to a new one, cutting as near to the middle as there is room for. */
function split(slide, body) {
  const blocks = [...body.children];
  const top = (block) => block.offsetTop - blocks[0].offsetTop;
  const goal = Math.min(body.scrollHeight / 2, body.clientHeight);
  // A formula, list or answer belongs with the words that lead up to it.
  const cost = (block) =>
    Math.abs(top(block) - goal) + (block.matches("p:not(.formula), h2, h3") ? 0 : body.clientHeight / 2);
  const cut = blocks.slice(1).reduce((best, block) => (cost(block) < cost(best) ? block : best));
  const next = slide.cloneNode(true);
  next.querySelector("h2").className = "running";
  next.querySelector("h2").removeAttribute("id");
  next.querySelector(".body").replaceChildren(...blocks.slice(blocks.indexOf(cut)));
  slide.querySelectorAll(".figure, .source").forEach((part) => part.remove());
  slide.after(next);
  return next;
}

/** Put a lead-in on one slide with the code or figure that follows, if neither gets small. */
function join(slide) {
  const next = slide.nextElementSibling;
  const both = next.cloneNode(true);
  const body = both.querySelector(".body");
  const figure = next.querySelector(".figure");
  both.querySelector("h2").replaceWith(slide.querySelector("h2").cloneNode(true));
  body.prepend(...slide.querySelector(".body").cloneNode(true).childNodes);
  const placeholder = both.querySelector(".figure");
  placeholder?.replaceWith(figure); // a copy would have to load before it could be measured
  next.after(both);
  if (shrink(body, LARGEST_SHARING, SMALLEST_SHARING, () => !overflows(body) && (!figure || scale(figure) >= 1))) {
    slide.remove();
    next.remove();
    return true;
  }
  if (figure) next.querySelector(".body").after(figure);
  both.remove();
  return false;
}

/** Keep the previous figure below the prose or beside it, and say whether there was room. */
function remind(slide, body, reminder) {
  const roomy = () => !overflows(body) && scale(reminder) >= SMALLEST_REMINDER;
  if (shrink(body, LARGEST_SHARING, SMALLEST_SHARING, roomy)) return true;
  slide.classList.add("beside");
  if (shrink(body, LARGEST_SHARING, SMALLEST_SHARING, roomy)) return true;
  slide.classList.remove("beside");
  reminder.remove();
  return false;
}

/** Set printed lines beside a tall figure, if that makes the figure larger. */
function enlarge(slide, body, figure) {
  const stacked = scale(figure);
  slide.classList.add("beside", "narrow");
  if (overflows(body) || scale(figure) < 1.05 * stacked) slide.classList.remove("beside", "narrow");
}

function fit(slide) {
  if (!slide.isConnected) return; // joined to its lead-in
  const body = slide.querySelector(".body");
  const reminder = slide.querySelector(".reminder");
  if (reminder && remind(slide, body, reminder)) return;
  if ("leadIn" in slide.dataset && join(slide)) return;
  delete slide.dataset.leadIn;
  const figure = slide.querySelector(".figure");
  const fits = shrink(body, figure ? SMALLEST_SHARING : LARGEST, SMALLEST);
  if (fits && figure && body.children.length) enlarge(slide, body, figure);
  if (!fits) body.classList.add("wrapped");
  if (!fits && body.scrollHeight > body.clientHeight + 1 && body.children.length > 1) {
    const next = split(slide, body);
    fit(slide);
    fit(next);
  }
}

async function start() {
  await Promise.all([...document.fonts].map((font) => font.load()));
  const answers = document.querySelectorAll(".body details");
  answers.forEach((answer) => (answer.open = true)); // a slide must fit with its answer showing
  await MathJax.startup.defaultPageReady();
  if (document.readyState !== "complete") await new Promise((done) => addEventListener("load", done));
  for (const formula of document.querySelectorAll('p > mjx-container[display="true"]:first-child')) {
    if (!formula.previousSibling?.textContent.trim()) formula.parentElement.classList.add("formula");
  }
  document.querySelectorAll("section[data-cell]").forEach(fit);
  answers.forEach((answer) => (answer.open = false));
  document.querySelector(".reveal").classList.remove("fitting");

  await Reveal.initialize({
    width: 1280,
    height: 720,
    margin: 0,
    maxScale: 6,
    center: false,
    controls: false,
    hash: true,
    navigationMode: "linear", // so that the right arrow skips no subslide
    scrollActivationWidth: null,
    slideNumber: "c/t",
    transition: "none",
  });
  Reveal.addKeyBinding({ keyCode: 65, key: "A", description: "Open the next answer, or the code" }, () => {
    const folds = [...Reveal.getCurrentSlide().querySelectorAll("details")];
    const closed = folds.find((fold) => !fold.open);
    if (closed) closed.open = true;
    else folds.forEach((fold) => (fold.open = false));
  });
}

// nbconvert leaves a formula between its dollar signs.
MathJax.tex.inlineMath = [["$", "$"]];
MathJax.options.enableAssistiveMml = false; // a hidden copy of each formula slows the start; the site has one
MathJax.startup = { pageReady: start };
