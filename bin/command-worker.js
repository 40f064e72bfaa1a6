// The thread in which a command runs.
require("./load-bundle.js").loadBundle("cli").runCommand();
