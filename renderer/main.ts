import "@fontsource/jost/latin-400.css";
import "@fontsource/jost/latin-500.css";
import "@fontsource/jost/latin-600.css";
import "@fontsource/sometype-mono/latin-400.css";
import "@fontsource/sometype-mono/latin-500.css";
import "./theme.css";
import "./room/room.ts";
import { core } from "./core.ts";

core.connect();
