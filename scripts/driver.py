"""Works the app as a person would, with real mouse movements."""

import re
from contextlib import suppress
from pathlib import Path
from typing import Any

from playwright.sync_api import Locator, Page
from playwright.sync_api import TimeoutError as PlaywrightTimeoutError

LANDMARKS = {
    "Explore": "Run",
    "Data": "Undo",
    "Scenarios": "Two plans",
    "Learn": "4. Exercises",
    "Methods": "Race",
}
PATIENCE = 20_000  # milliseconds; software WebGL on a busy machine is slow

# Where the 3D scene draws each plan, by the same matrices that it draws with.
PLAN_PIXELS = """plot => {
  const scene = plot._fullLayout.scene._scene, trace = plot.data[0];
  const {model, view, projection} = scene.glplot.cameraParams;
  const times = (m, v) => [0, 1, 2, 3].map(r => v.reduce((sum, x, c) => sum + m[4 * c + r] * x, 0));
  const box = plot.getBoundingClientRect();
  return trace.customdata.flatMap((key, i) => {
    if (!Number.isFinite(trace.x[i])) return [];  // the selected plan's gap
    const point = [trace.x[i], trace.y[i], trace.z[i]].map((v, a) => v * scene.dataScale[a]);
    const [x, y, , w] = times(projection, times(view, times(model, [...point, 1])));
    const [across, down] = [(1 + x / w) / 2, (1 - y / w) / 2];
    return {key, x: box.left + box.width * across, y: box.top + box.height * down};
  });
}"""


class App:
    def __init__(self, page: Page, address: str) -> None:
        self.page, self.address = page, address
        page.set_default_timeout(PATIENCE)

    def open(self, path: str = "") -> None:
        self.page.goto(f"{self.address}/{path}")
        self.page.get_by_text(
            LANDMARKS[path.capitalize() or "Explore"], exact=True
        ).first.wait_for()
        if path in ("", "explore", "data"):
            self.plot("board" if path == "data" else "front")

    def go_to(self, title: str) -> None:
        self.page.get_by_test_id("stTopNavLink").filter(has_text=title).first.click()
        self.page.get_by_text(LANDMARKS[title], exact=True).first.wait_for()
        self.settle()

    def settle(self) -> None:
        """Wait until the server has answered all that was asked of it."""
        self.page.wait_for_timeout(300)
        self._wait_for_the_whole_page()

    def _wait_for_the_whole_page(self) -> None:
        """Until a page is drawn to its end, what has moved also stands in its old place."""
        self.page.locator('[data-test-script-state="notRunning"]').wait_for()

    def button(self, name: str) -> Locator:
        return self.page.get_by_role("button").filter(has=self.page.get_by_text(name, exact=True))

    def press(self, name: str) -> None:
        self.page.locator("button, label").get_by_text(name, exact=True).last.click()
        self.settle()

    def see(self, text: str) -> None:
        self.page.get_by_text(text).first.wait_for()

    def wait_for_the_end(self) -> None:
        self.page.locator(".st-key-status .kbcl-line").filter(
            has_text=re.compile(r"\d plan")
        ).wait_for()

    def fill(self, label: str, value: object) -> None:
        self._wait_for_the_whole_page()
        field = self.page.locator(f'input[aria-label*="{label}"]')
        field.fill(str(value))
        field.press("Enter")
        self.settle()

    def fill_more(self, label: str, value: object) -> None:
        """Fill in one of the settings of Explore that start folded."""
        self.unfold("More aims")
        self.fill(label, value)

    def upload(self, role: str, *paths: Path) -> None:
        self.page.locator(f".st-key-{role}_panel input[type=file]").set_input_files(paths)
        self.page.locator(f".st-key-{role}_panel :is(.kbcl-line, .kbcl-notice)").filter(
            has_text=paths[0].stem
        ).first.wait_for()
        self.settle()

    def unfold(self, panel: str) -> None:
        self._wait_for_the_whole_page()
        summary = self.page.locator("summary").filter(has_text=panel).first
        if not summary.evaluate("summary => summary.parentElement.open"):
            summary.click()

    def upload_more(self, panel: str, place: str, path: Path) -> None:
        """Upload within a panel of the Data page that starts folded."""
        self.unfold(panel)
        self.page.locator(f".st-key-{place}_upload input[type=file]").set_input_files(path)
        self.see(path.name)
        self.settle()

    def choose(self, label: str, option: str) -> None:
        self._wait_for_the_whole_page()
        for _ in range(10):  # the list closes if the page is still scrolling or unfolding
            self.page.get_by_role("combobox", name=label).last.click()
            self.page.keyboard.type(option)
            with suppress(PlaywrightTimeoutError):
                self.page.get_by_role("option", name=option).first.click(timeout=5000)
                return self.settle()
            self.page.keyboard.press("Escape")
        raise LookupError(f"{label} does not offer {option}.")

    def click_place(self, key: str, lon: float, lat: float) -> None:
        find = "(plot, place) => plot._fullLayout.map._subplot.map.project(place)"
        spot = self.plot(key).evaluate(find, [lon, lat])
        self.plot(key).click(position={"x": spot["x"], "y": spot["y"]})

    def load_sample(self, title: str) -> None:
        self.press("Load a sample")
        self.page.get_by_role("menuitem", name=title, exact=True).click()
        self.see(f"· {title}")

    def plot(self, key: str) -> Locator:
        plot = self.page.locator(f".st-key-{key} .kbcl-plot[data-drawn]")
        plot.wait_for()
        return plot

    def trace(self, key: str, name: str) -> dict[str, Any]:
        find = "(plot, name) => plot.data.find(trace => trace.name === name)"
        trace: dict[str, Any] = self.plot(key).evaluate(find, name)
        return trace

    def wait_until(self, key: str, condition: str) -> None:
        """Wait for a condition in JavaScript on `plot`. A map has a `scene` and a `ground`."""
        self.page.wait_for_function(f"plot => {condition}", arg=self.plot(key).element_handle())

    def places(self, key: str, layer: str) -> list[list[float]]:
        """Return where a map paints the demand or the sites."""
        places: list[list[float]] = self.plot(key).evaluate(f"plot => plot.ground.{layer}.places")
        return places

    def click_at(self, key: str, across: float, down: float) -> None:
        """Click a plot, at shares of its width and height."""
        box = self.plot(key).bounding_box()
        assert box
        self.page.mouse.click(box["x"] + across * box["width"], box["y"] + down * box["height"])

    def keys(self, key: str, *presses: str) -> None:
        """Work a plot with the keyboard."""
        self.plot(key).focus()
        for press in presses:
            self.page.keyboard.press(press)

    def hover_on_a_plan(self, nth: int = 0, below: int = 0) -> str:
        """Rest the mouse on an unselected plan of the 3D front, or pixels below. Return its key."""
        front = self.plot("front")
        plans = front.evaluate(PLAN_PIXELS)
        target = plans[nth % len(plans)]
        self.page.mouse.move(target["x"], target["y"] + below, steps=4)
        self.page.wait_for_timeout(400)
        hovered = self.page.wait_for_function("plot => plot.hovered", arg=front.element_handle())
        return str(hovered.json_value())

    def selected_key(self) -> str:
        row = self.page.locator('.kbcl-table tr[aria-selected="true"]')
        return row.get_attribute("data-key") or ""
