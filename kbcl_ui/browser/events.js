const BETWEEN_STEPS = 120; // milliseconds; of quicker steps through plans, Python gets the last

// Sends an event to Python, along with the last few, in case their own message was overtaken.
function send(element, event) {
  const earlier = element.events ?? [];
  const time = Math.max(Date.now(), (earlier.at(-1)?.time ?? 0) + 1);
  element.events = [...earlier.slice(-50).filter((each) => !each.lacks), { ...event, time }];
  element.component.setStateValue("events", element.events);
}

// Python may hear of a click and of a later change of tool at once, so a click says what was chosen.
function withChoices(plot, event) {
  const place = (key) => [...document.querySelectorAll(`[class*="st-key-${key}"] [role=radio]`)].findIndex((each) => each.ariaChecked === "true");
  return { ...event, choices: plot.component.data.choices.map(place) };
}

// The map shows a plan at once if it holds it, and the rest of the page follows through Python.
function pickPlan(element, key) {
  const pick = { key, picked: Date.now() };
  dispatchEvent(new CustomEvent("kbcl-pick", { detail: pick }));
  clearTimeout(element.picking);
  element.picking = setTimeout(() => send(element, pick), BETWEEN_STEPS);
}

// Has the map fetch these plans, since one of them is likely to be picked next.
function expectPlans(keys) {
  dispatchEvent(new CustomEvent("kbcl-expect", { detail: keys }));
}

function expectAround(keys, key, reach = 8) {
  const place = keys.indexOf(key);
  const steps = Array.from({ length: reach }, (_, step) => [step + 1, -step - 1]).flat();
  expectPlans([...steps.map((step) => keys.at((place + step) % keys.length)), keys[0], keys.at(-1)]);
}

// Returns the component's own element, which lasts from one update to the next.
function ownElement(component, className, setUp) {
  let element = component.parentElement.querySelector(`.${className}`);
  if (!element) {
    element = document.createElement("div");
    element.className = className;
    component.parentElement.append(element);
    setUp(element);
  }
  element.component = component;
  return element;
}
