import { setUp, showRecipes } from "./composer.js";
import { Display } from "./display.js";
import { listen } from "./server.js";

let displays = new Map();

function showLink(live) {
  const badge = document.querySelector("#link");
  badge.textContent = live ? "Live" : "Reconnecting…";
  badge.classList.toggle("bad", !live);
  document.body.classList.toggle("offline", !live);
}

listen({
  hello(hello) {
    // Keeping the cards across a reconnect keeps the keyboard's place.
    if (hello.displays.join("/") !== [...displays.keys()].join("/")) {
      displays = new Map(hello.displays.map((name) => [name, new Display(name, showRecipes)]));
      document.querySelector("#displays").replaceChildren(...[...displays.values()].map((display) => display.element));
    }
    setUp(hello);
    showLink(true);
  },
  glass: (glass) => displays.get(glass.name).showGlass(glass),
  state: (state) => displays.get(state.name).showState(state),
}, () => showLink(false));

document.querySelector("#recipes").open = matchMedia("(min-width: 860px)").matches;
