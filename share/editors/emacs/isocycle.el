;;; isocycle.el --- Timing proofs for assembly, through Eglot  -*- lexical-binding: t -*-

;;; Commentary:

;; Put this file on `load-path' and add (require 'isocycle) to your init file.
;; Eglot comes with Emacs 29, and is a package for older versions.

;;; Code:

(require 'eglot)

(define-derived-mode isocycle-timing-mode prog-mode "Timing"
  "Major mode for isocycle's timing contracts."
  (setq-local comment-start "# ")
  (modify-syntax-entry ?# "<")
  (modify-syntax-entry ?\n ">")
  (setq font-lock-defaults '((("^\\s-*\\(\\w+\\)" 1 font-lock-keyword-face)))))

(add-to-list 'auto-mode-alist '("\\.timing\\'" . isocycle-timing-mode))
(add-to-list 'auto-mode-alist '("\\.\\(inc\\|a11\\)\\'" . asm-mode))
(add-to-list 'eglot-server-programs '((asm-mode isocycle-timing-mode) "isocycle" "lsp"))

(add-hook 'asm-mode-hook #'eglot-ensure)
(add-hook 'isocycle-timing-mode-hook #'eglot-ensure)

(provide 'isocycle)
;;; isocycle.el ends here
