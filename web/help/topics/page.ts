/** Help on the toolbar, the dialogs, lessons and messages. */

import type { Topic } from "../topic";

const SHARING = "lecturers#handing-out-and-handing-in";

const TOOLBAR: Topic[] = [
  {
    title: "Lessons",
    text: "Short guided sequences, each step of which sets the page up and may ask a question. The key is L.",
    link: "lessons",
  },
  { title: "Gallery", text: "Every built-in scene, with its picture.", link: "scenes" },
  {
    title: "Share and save",
    text: "The link to what is on screen, its QR code and the code to embed it. It also exports the scene, a picture, a recording, the field, the mesh and the matrices. The key is Q.",
    link: SHARING,
  },
  {
    title: "Open files",
    names: ["Open files", "Open a lesson"],
    text: "Opens a scene or a lesson, or imports a mesh such as Gmsh's. Files can also be dropped on the page. None leaves this computer.",
    link: "files",
  },
  {
    title: "Projector mode",
    names: ["Projector mode", "Full screen"],
    text: "Full screen, with large type and few controls. The key is P.",
    link: "lecturers#in-the-room",
  },
  {
    title: "Light or dark theme",
    names: ["Light theme", "Dark theme"],
    text: "Changes the page's colours. Light survives a bright room better. The key is T.",
    link: "lecturers#in-the-room",
  },
  {
    title: "Help",
    text: "Leads to the handbook and the tour, and lists every keyboard shortcut. The key is ?.",
    link: "index",
  },
];

const UNLISTED: Topic[] = [
  {
    title: "Search",
    text: "Finds scenes, lessons, controls and pages of the handbook. The key is /.",
    unit: "Words, or abbreviations such as CFL",
    link: "index",
  },
  {
    title: "The tour",
    names: ["Take the tour", "Dismiss the tour"],
    text: "Five short steps round the page. Once it is dismissed, Help still has it.",
    link: "start/first-study",
  },
  {
    title: "More settings",
    selector: "summary",
    text: "Unfolds the settings that are needed less often.",
    link: "scenes",
  },
  {
    title: "A message's buttons",
    selector: ".message button",
    text: "A highlighted button makes the change that it names, which can be undone. The others go back, run again, or put the message away.",
    link: "scenes#warnings",
  },
  {
    title: "Lesson",
    selector: ".lesson .heading button",
    text: "Next and Back move through the steps, as Page Down and Page Up do. Reveal gives a question's answer. A step keeps your changes until you restore it.",
    link: "lessons",
  },
  {
    title: "Exercise",
    selector: ".lesson :is(input, button)",
    text: "Type a number, or a formula such as pi/2, and press Check. Goals are marked by themselves, from a run of the scene on screen to its end time. This browser keeps your progress.",
    unit: "The one shown beside the answer box",
    link: "exercises",
  },
  {
    title: "Forget my progress",
    text: "Removes your answers to exercises from this browser, as on a shared computer.",
    link: "exercises#doing-them",
  },
  {
    title: "A lesson",
    selector: ".lessons button",
    text: "Starts the lesson. Save gives its file, to edit into one of your own.",
    link: "lessons",
  },
  { title: "A scene", selector: ".cards button", text: "Opens this scene.", link: "scenes" },
  {
    title: "Link",
    names: ["Link", "Copy link", "This computer's address"],
    text: "The link holds the whole scene, so whoever opens it sees what you see. If this computer serves the page, choose the address that the room's network can reach.",
    unit: "A web address",
    link: SHARING,
  },
  {
    title: "Embed code",
    names: ["Embed code", "Copy embed code"],
    text: "Puts this view, with a few controls, in a course page.",
    unit: "HTML",
    link: SHARING,
  },
  {
    title: "Save",
    names: [
      /^(Scene|Picture|Field|History|Mesh|Matrices|Record) \(/,
      "Cancel the history",
      "Save the scene as a file",
    ],
    text: "Saves a file. The command line runs the scene's JSON, ParaView reads VTU, and SciPy reads the matrices. A history is the energy, the error and the probes at each step, from a fresh run to the end time.",
    link: "files",
  },
  { title: "Stop recording", text: "Ends the recording, and saves it.", link: SHARING },
  { title: "Close", text: "Closes the dialog. The key is Esc.", link: "lecturers#in-the-room" },
].map((topic) => ({ ...topic, isUnlisted: true }));

export const PAGE_TOPICS: Topic[] = [...TOOLBAR, ...UNLISTED];
