// Starts the page.

import { startBar } from "./bar.js";
import { printedCard } from "./card.js";
import { byId, fill } from "./dom.js";
import { embeddedData, load } from "./findings.js";
import { startFooter } from "./footer.js";
import { startHeader } from "./header.js";
import { startKeys } from "./keys.js";
import { startList } from "./list.js";
import { keepPolling } from "./live.js";
import { startTurns } from "./narrow.js";
import { filters } from "./place.js";
import { matching } from "./rows.js";
import { openBrowserStore } from "./stored.js";
import { startView } from "./view.js";

function preparePrint() {
  fill(byId("printed"), matching(filters).map(printedCard));
  for (const details of byId("printed").querySelectorAll(".suggestion details")) details.setAttribute("open", "");
}

startHeader();
startTurns();
startList();
startView();
startBar();
startFooter();
startKeys();
addEventListener("beforeprint", preparePrint);
addEventListener("afterprint", () => fill(byId("printed")));

if (embeddedData) {
  openBrowserStore(embeddedData.report);
  load(embeddedData);
} else {
  keepPolling();
}
byId("open").focus();
