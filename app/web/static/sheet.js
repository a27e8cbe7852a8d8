// One learner's problems: to work on, or for their instructor to read.

import { attempt, h, keptForPage, put } from "./common.js";
import { ExerciseView } from "./exercise.js";

export const points = (value) => String(Number(value.toFixed(2)));
export const sum = (values) => values.reduce((total, value) => total + value, 0);

export async function showSheet(container, home, progress, call, back = null) {
  const reading = home.role === "instructor";
  const counted = !reading && !home.released;
  let current = (!reading && keptForPage.get("problem")) || 0;
  let view = null;
  const total = h("p", { class: "total" });
  const facts = h("p", { class: "facts" });
  const area = h("div");
  const tabs = home.points.map((_, index) => h("button", { type: "button", onclick: () => attempt(() => open(index)) }));

  function refresh() {
    total.textContent = `${points(progress.earned)} of ${points(sum(home.points))} points`;
    tabs.forEach((tab, index) => {
      put(tab, `Problem ${index + 1} `, h("small", {}, `${points(progress.problems[index].earned)} / ${points(home.points[index])}`));
      tab.setAttribute("aria-current", String(index === current));
    });
    const used = progress.problems[current].attempts;
    const attempts = home.attempts === null ? `Attempts: ${used}` : `Attempts used: ${used} of ${home.attempts}`;
    put(facts, h("span", {}, attempts), h("span", {}, home.released ? "Solutions are released" : "The best attempt counts"));
    view.checker.disabled = counted && home.attempts !== null && used >= home.attempts;
    const left = home.attempts === null ? "" : ` (${Math.max(0, home.attempts - used)} left)`;
    view.checker.textContent = counted ? `Submit${left}` : "Check";
  }

  async function open(index) {
    const path = `learners/${progress.id}/problems/${index + 1}`;
    const exercise = await call(`${path}/open`);
    current = index;
    if (!reading) keptForPage.set("problem", index);
    view = new ExerciseView(exercise, {
      key: reading ? null : `work.${home.drafts}.${index}.${exercise.code}`,
      title: `Problem ${index + 1}`,
      heading: "h2",
      facts,
      counted,
      limited: counted && home.attempts !== null,
      reading,
      call: (action, body) => call(`${path}/${action}`, body),
      onChecked(marks) {
        progress = marks.learner;
        refresh();
      },
    });
    refresh();
    put(area, view.element);
  }

  const title = h("h1", { tabindex: -1 }, reading ? progress.name : home.title);
  put(
    container,
    back && h("button", { type: "button", class: "link", onclick: back }, "Back to the class"),
    h("div", { class: "course-head" }, title, total),
    !reading && home.instructions && h("p", { class: "instructions" }, home.instructions),
    h("nav", { class: "tabs", "aria-label": "Problems" }, tabs),
    area,
  );
  if (reading) title.focus();
  await open(Math.min(current, home.points.length - 1));
}
