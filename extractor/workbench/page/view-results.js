// What the study has found beyond its targets and networks, in sections.

import { button, html } from "./dom.js";
import { equipmentSection } from "./results-equipment.js";
import { projectsSection } from "./results-projects.js";
import { proposalsSection } from "./results-proposals.js";
import { ratingSection } from "./results-rating.js";
import { get } from "./server.js";
import { pick, session } from "./session.js";
import { sheetCards } from "./sheets.js";

const SECTIONS = {
  site: { title: "Site", make: ({ cards }) => sheetCards(cards) },
  projects: { title: "Retrofit projects", make: projectsSection },
  proposals: { title: "Changes and machines", make: proposalsSection },
  equipment: { title: "Equipment", make: equipmentSection },
  rating: { title: "Rating and cleaning", make: ratingSection },
};

export async function resultsView() {
  const { section, network, project, part } = session.picked;
  const view = await get("view/results", { section, network, project, part });
  const { sections, section: name } = view;
  const links = sections.map((key) =>
    button(SECTIONS[key].title, () => pick({ section: key, part: null }), {
      "aria-current": key === name ? "page" : "false",
    }),
  );
  const content = html("div", { class: "page" }, SECTIONS[name].make(view));
  return html(
    "div",
    { class: "sections" },
    html("nav", { "aria-label": "Results" }, links),
    html("div", { class: "scroll grow", "data-key": `section ${name}` }, content),
  );
}
