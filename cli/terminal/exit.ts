export const EXIT = { answer: 0, refuted: 1, wrongCall: 2, undecided: 3 } as const;
