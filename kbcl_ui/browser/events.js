// Sends an event to Python, along with the last few, in case their own message was overtaken.
function send(element, event) {
  const earlier = element.events ?? [];
  const time = Math.max(Date.now(), (earlier.at(-1)?.time ?? 0) + 1);
  element.events = [...earlier.slice(-50), { ...event, time }];
  element.component.setStateValue("events", element.events);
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
