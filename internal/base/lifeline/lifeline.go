// Package lifeline makes child processes end with their parent, however that ends.
//
// A parent that is killed outright runs no code, so the system must tell the children. On Unix they inherit the
// reading end of a pipe whose writing end only the parent holds. It closes when the parent dies, and our tools watch
// for that. On Windows they belong to a job object, which ends its processes when the parent's handle to it closes.
package lifeline
