// Shows the one view or sheet that the address names, and unpacks it first if it is parked.
// It follows filters.js in one module.

const main = document.querySelector("main");
const baseTitle = document.title;
const unpacking = new Map();

async function unpack(crate) {
  const bytes = Uint8Array.from(atob(crate.textContent), (character) => character.charCodeAt(0));
  const stream = new Response(bytes).body.pipeThrough(new DecompressionStream("deflate"));
  const holder = document.createElement("template");
  holder.innerHTML = await new Response(stream).text();
  for (const sheet of holder.content.children) sheet.hidden = true;
  main.append(holder.content);
}

/** Return the element that an anchor names. A pair lies in the sheet of its requirement. */
async function locate(anchor) {
  const sheet = anchor.split("/", 2).join("/");
  if (!document.getElementById(sheet)) {
    const crate = document.querySelector(`[data-holds~="${CSS.escape(sheet)}"]`);
    if (crate && !unpacking.has(crate)) unpacking.set(crate, unpack(crate));
    await unpacking.get(crate);
  }
  const target = document.getElementById(anchor);
  return target?.closest(".view") ? target : document.getElementById("unknown");
}

function reveal(target) {
  const view = target.closest(".view");
  const isSheet = view.matches(".sheet");
  for (const each of main.querySelectorAll(":scope > .view")) each.hidden = each !== view;
  for (const pair of view.querySelectorAll(".pair")) pair.hidden = target !== view && pair !== target;
  for (const link of [...document.querySelectorAll("nav a"), ...view.querySelectorAll(".switch a")]) {
    const current = [view.id, target.id].includes(link.getAttribute("href").slice(1));
    link.ariaCurrent = current ? "true" : null;
  }
  document.body.classList.toggle("on-sheet", isSheet);
  document.title = isSheet ? `${view.querySelector("h2").textContent}: ${baseTitle}` : baseTitle;
  return view;
}

async function navigate(event) {
  const address = location.hash;
  const [anchor, ...query] = address.slice(1).split("?");
  const target = await locate(anchor || "matrix");
  if (address !== location.hash) return;
  setFilters(target.id === "matrix" ? query.join("?") : target.matches(".system") ? "" : filterQuery());
  const view = reveal(target);
  if (event) {
    view.tabIndex = -1;
    view.focus({ preventScroll: true });
  }
  if (history.state) scrollTo(0, history.state.scrollY);
  else if (query.length) form.scrollIntoView();
  else if (target === view || target.matches(".pair")) scrollTo(0, 0);
  else target.scrollIntoView();
}

// A browser restores the scroll before the view is back, when the page is still too short.
history.scrollRestoration = "manual";
document.addEventListener("click", (event) => {
  if (event.target.closest("a[href^='#']")) history.replaceState({ scrollY }, "");
});
addEventListener("hashchange", navigate);
document.getElementById("parked")?.remove();
navigate();
