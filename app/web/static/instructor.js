// The instructor's view of one link: marks, passback, release and the class report.

import { actionButton as button, announce, attempt, h, put } from "./common.js";
import { points, showSheet, sum } from "./sheet.js";

const DELIVERIES = { sent: "Sent", pending: "Waiting", refused: "Refused" };

/** The report is a page of its own, so its styles are kept from this one's by a shadow root. */
function embed(html) {
  const styles = /<style[^>]*>(.*?)<\/style>/s;
  const sheet = new CSSStyleSheet();
  sheet.replaceSync(html.match(styles)[1].replaceAll(":root", ":host"));
  const host = h("div", { class: "report" });
  const shadow = host.attachShadow({ mode: "open" });
  shadow.adoptedStyleSheets = [sheet];
  const page = new DOMParser().parseFromString(html.replace(styles, ""), "text/html");
  shadow.append(...(page.querySelector("main") ?? page.body).childNodes);
  return host;
}

export function showClass(container, home, call) {
  const reload = async () => {
    showClass(container, await call("home"), call);
    container.querySelector("h1").focus();
  };
  const change = (path, body, done) => async () => {
    await call(path, body);
    await reload();
    announce(done);
  };

  const release = h("div", { class: "actions" });
  const confirm = () => {
    const sure = button("Yes, release", change("release", { released: true }, "Solutions released."), { class: "primary" });
    put(release, h("span", {}, "Students will see their solutions, and attempts will no longer count."), sure, button("Cancel", reload));
    sure.focus();
  };
  if (home.released_everywhere) put(release, h("span", {}, "Solutions were released for every course, on the server."));
  else if (home.released) put(release, h("span", {}, "Solutions are released."), button("Hold them back", change("release", { released: false }, "Solutions held back.")));
  else put(release, h("span", {}, "Solutions are held back."), button("Release solutions", confirm));

  const row = (learner) =>
    h(
      "tr",
      {},
      h("th", { scope: "row" }, button(learner.name, () => showSheet(container, home, learner, call, () => attempt(reload)), { class: "link" })),
      learner.problems.map(({ earned, attempts }) => h("td", {}, attempts ? [points(earned), h("small", {}, ` in ${attempts}`)] : "–")),
      h("td", {}, h("strong", {}, points(learner.earned))),
      h("td", { class: learner.delivery }, DELIVERIES[learner.delivery] ?? "–", learner.delivery !== "sent" && learner.reason && h("small", { class: "reason" }, learner.reason)),
    );
  const headings = ["Student", ...home.points.map((worth, index) => `Problem ${index + 1} (${points(worth)})`), `Total (${points(sum(home.points))})`, "Gradebook"];
  const table = h(
    "table",
    { class: "class-list" },
    h("caption", { class: "help" }, "The points of the best attempt, and the number of attempts. Choose a name to read the work."),
    h("thead", {}, h("tr", {}, headings.map((heading) => h("th", { scope: "col" }, heading)))),
    h("tbody", {}, home.learners.map(row)),
  );
  const refused = home.learners.filter((learner) => learner.delivery === "refused").length;

  const report = h("section", { class: "card scrolls", "aria-label": "Class report", tabindex: 0, hidden: true });
  const showReport = async () => {
    put(report, embed((await call("report")).html));
    report.hidden = false;
    report.scrollIntoView();
    announce("The class report is below the list of students.");
  };

  put(
    container,
    h("div", { class: "course-head" }, h("h1", { tabindex: -1 }, home.title), h("p", { class: "total" }, `Students: ${home.learners.length}`)),
    !home.has_column && h("p", { class: "notice" }, "The LMS has named no gradebook column for this link, so scores cannot be sent yet. Make it a graded activity, then open it again."),
    refused > 0 && h("div", { class: "notice actions" }, h("span", {}, `The LMS refused the score of ${refused} of these students; the table says why.`), button("Send again", change("send-again", {}, "Sending again."))),
    h("section", { class: "card" }, release),
    h(
      "section",
      { class: "card" },
      h("div", { class: "course-head" }, h("h2", {}, "Students"), h("div", { class: "actions" }, button("Refresh", reload), button("Class report", showReport))),
      home.learners.length ? h("div", { class: "scrolls" }, table) : h("p", {}, "No student has opened this assignment yet."),
    ),
    report,
  );
}
