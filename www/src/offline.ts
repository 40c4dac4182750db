/** The name of the single-file copy, which the build writes beside the page. */
export const OFFLINE_FILE = "loopstill-offline.html";
