/** The IPC channels between the main process and the preload. Only the first runs from the page. */
export const PORT_WANTED = "port-wanted";
export const PORT_GIVEN = "port-given";
export const CORE_RESTARTED = "core-restarted";
export const MENU_CHOSEN = "menu-chosen";
